// AssemblyScript has no character literals, and its strings are UTF-16.

export const enum Letter {
  Tab = 9,
  Hash = 35,
  Star = 42,
  Plus = 43,
  Minus = 45,
  Dot = 46,
  Slash = 47,
  Zero = 48,
  One = 49,
  Two = 50,
  Nine = 57,
  Colon = 58,
  A = 65,
  B = 66,
  C = 67,
  D = 68,
  F = 70,
  G = 71,
  H = 72,
  I = 73,
  N = 78,
  R = 82,
  S = 83,
  T = 84,
  Y = 89,
  Z = 90,
  Underscore = 95,
  /** The bit that makes a letter lower case. */
  LowerCase = 32,
}

export function isDigit(byte: i32): boolean {
  return byte >= Letter.Zero && byte <= Letter.Nine;
}

/** Up to four characters, as `wordAt` reads them. */
export function packed(text: string): i32 {
  let word = 0;
  for (let at = 0; at < text.length; at++) word |= text.charCodeAt(at) << (8 * at);
  return word;
}
