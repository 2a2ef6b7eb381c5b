import { expect, test } from 'vitest';
import { WaitingMates } from '../../src/extract/fragments/waiting-mates.js';
import { Field, ReadFlag } from '../../src/kernel/layout/compact-read.js';
import { createRandom } from '../../src/simulate/random.js';

const SERIAL = Field.Calls;

function compact({ name, isLast, start, mateStart, size, serial }, hashOf) {
  const words = new Int32Array(size);
  words[Field.Size] = size;
  words[Field.HashLow] = hashOf(name);
  words[Field.HashHigh] = name;
  words[Field.Start] = start;
  words[Field.MateStart] = mateStart;
  words[Field.Flags] = isLast ? ReadFlag.Last : ReadFlag.FirstOrLast - ReadFlag.Last;
  words[SERIAL] = serial;
  return words;
}

test.each([
  ['spread out', 40_000, (name) => Math.imul(name, 0x9e3779b1)],
  ['crowded round the end of the table', 8000, (name) => (name % 64) - 32],
])('mates are those that a list gives, with hashes %s', (_, reads, hashOf) => {
  const random = createRandom(1);
  const below = (bound) => Math.floor(random() * bound);
  const waiting = new WaitingMates();
  const lists = Array.from({ length: reads / 4 }, () => []);
  const [found, expected] = [[], []];
  for (let serial = 0; serial < reads; serial++) {
    // First reads come early, so that the table grows while they wait.
    const isLast = random() < serial / reads;
    const read = {
      name: below(lists.length),
      isLast,
      start: below(3),
      mateStart: below(3),
      size: SERIAL + 1 + below(9),
      serial,
    };
    const list = lists[read.name];
    const others = list.filter((other) => other.isLast !== isLast);
    const mate = others.findLast(({ start }) => start === read.mateStart) ?? others[0];
    if (mate) list.splice(list.indexOf(mate), 1);
    else list.push(read);
    expected.push(mate?.serial);

    const words = compact(read, hashOf);
    const isTaken = waiting.take(words, 0);
    found.push(isTaken ? waiting.foundWords[waiting.foundAt + SERIAL] : undefined);
    if (!isTaken) waiting.add(words, 0);
  }
  expect(found).toEqual(expected);

  const swept = [[], []];
  for (const parity of [0, 1])
    waiting.sweep((words, at) => words[at + SERIAL] % 2 === parity && swept[parity].push(words[at + SERIAL]) > 0);
  const left = lists.flat().map(({ serial }) => serial);
  expect(swept.map((serials) => serials.toSorted())).toEqual(
    [0, 1].map((parity) => left.filter((serial) => serial % 2 === parity).sort()),
  );
});
