/** Upper-case bases; 0 for white space and anything else that a sequence's length does not count. */
const BASES = Uint8Array.from({ length: 256 }, (_, code) => {
  if (code <= 32 || code > 126) return 0;
  return code >= 97 && code <= 122 ? code - 32 : code;
});

/** The bases of a FASTA's sequence lines, in upper case (SAM specification, section 1.3.2). They overwrite `text`. */
export function basesIn(text: Buffer): Buffer {
  const { length } = text;
  const words = new DataView(text.buffer, text.byteOffset, length);
  let count = 0;
  for (let at = 0; at < length; at++) {
    // Four letters at a time. From A on, adding 0x3f sets a byte's top bit; beyond Z, so does adding 0x25.
    for (; at + 4 < length; at += 4, count += 4) {
      const word = words.getInt32(at, true) & 0xdfdfdfdf;
      if (((word | ~(word + 0x3f3f3f3f) | (word + 0x25252525)) & 0x80808080) !== 0) break;
      words.setInt32(count, word, true);
    }
    const base = BASES[text[at]];
    text[count] = base;
    if (base !== 0) count++;
  }
  return text.subarray(0, count);
}
