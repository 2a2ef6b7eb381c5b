import { createRandom } from '../../src/simulate/random.js';
import { read } from './read-builder.js';

/**
 * A CpG-rich reference, overlapping regions, and pairs and single reads with every CIGAR operation, low qualities,
 * errors and flags. The errors spare a CpG's partner base and the other strand's conversion, so that no site looks like
 * a variant and no read contradicts its tag.
 */
export function randomCase(seed, fragments = 150, length = 1500) {
  const random = createRandom(seed);
  const below = (limit) => Math.floor(random() * limit);
  const pick = (list) => list[below(list.length)];
  const pieces = Array.from({ length }, () => (random() < 0.08 ? 'CG' : random() < 0.01 ? 'N' : pick('ACGT')));
  const reference = pieces.join('').slice(0, length);
  const sites = [...reference.matchAll(/CG/g)].map(({ index }) => index);
  const regions = Array.from({ length: 5 }, (_, index) => {
    const start = index === 0 ? 0 : below(length - 300);
    return { name: `r${index}`, start, end: index === 1 ? length : start + 30 + below(270) };
  });

  function randomCigar() {
    const match = () => `${1 + below(45)}${pick('MMM=X')}`;
    const middle = Array.from(
      { length: below(4) },
      () => `${pick(['1I', '3I', '1D', '2D', '20N', '1P', '1I1D', ''])}${match()}`,
    );
    return `${pick(['', '', '3H', '4S', '2H5S'])}${match()}${middle.join('')}${pick(['', '', '2S', '1S7H'])}`;
  }

  function randomRead(fields) {
    const edits = {};
    const qualityAt = {};
    const forbidden = fields.strand === 'top' ? 'G' : 'C';
    for (let position = fields.start; position < fields.start + 260; position++) {
      if (random() < 0.08) qualityAt[position] = pick([0, 12, 13, 14, 93]);
      if (random() < 0.04 && reference[position] !== forbidden) edits[position] = pick('ACGTNR=');
    }
    const flag = fields.flag | (random() < 0.1 ? pick([0x100, 0x200, 0x400, 0x800]) : 0);
    const mappingQuality = pick([40, 40, 40, 40, 40, 255, 10, 9]);
    return read({
      ...fields,
      reference,
      sites,
      cigar: randomCigar(),
      inserted: pick('ACGT'),
      edits,
      qualityAt,
      flag,
      mappingQuality,
    });
  }

  const reads = Array.from({ length: fragments }, (_, index) => {
    const name = `${'q'.repeat(below(9))}${index}`;
    const molecule = {
      name,
      strand: pick(['top', 'bottom']),
      pattern: sites.map(() => below(2)).join(''),
      retained: random() < 0.1,
    };
    const starts = [random() < 0.1 ? 0 : below(length - 500)];
    if (random() < 0.2) return [randomRead({ ...molecule, start: starts[0], flag: 0 })];
    starts.push(Math.max(0, starts[0] + below(250) - 30));
    return [99, 147].map((flag, mate) =>
      randomRead({ ...molecule, flag, start: starts[mate], mateContig: 0, mateStart: starts[1 - mate] }),
    );
  }).flat();
  const shuffled = reads.map((item) => [random(), item]).sort((a, b) => a[0] - b[0]);
  const bed = regions.map(({ name, start, end }) => `chr1\t${start}\t${end}\t${name}\n`).join('');
  return { reference, regions, bed, contigs: { chr1: reference }, reads: shuffled.map(([, item]) => item) };
}
