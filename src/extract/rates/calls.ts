/** Calls at positions whose true base is the converted one, and how many of them show the convertible base instead. */
export interface Calls {
  /** Made by one read. */
  single: number;
  singleKept: number;
  /** Made alike by both mates. */
  double: number;
  doubleKept: number;
}

export interface PositionCalls extends Calls {
  position: number;
}

export const noCalls = (): Calls => ({ single: 0, singleKept: 0, double: 0, doubleKept: 0 });
export const called = (calls: Calls): number => calls.single + calls.double;
export const kept = (calls: Calls): number => calls.singleKept + calls.doubleKept;

export function sumCalls(list: Iterable<Calls>): Calls {
  const sum = noCalls();
  for (const calls of list) {
    sum.single += calls.single;
    sum.singleKept += calls.singleKept;
    sum.double += calls.double;
    sum.doubleKept += calls.doubleKept;
  }
  return sum;
}
