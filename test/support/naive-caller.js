// The calling rules, base by base and with no regard for speed: the twin of src/extract.

/** What a read shows at each reference position, with its offset in the read. */
function alignedBases({ start, cigar, bases, qualities }, reference, minBaseQuality) {
  const aligned = new Map();
  let [position, offset] = [start, 0];
  for (const [, count, operation] of cigar.matchAll(/(\d+)(\D)/g)) {
    for (let step = 0; step < count; step++) {
      const base = bases[offset] === '=' ? reference[position] : bases[offset];
      if ('M=X'.includes(operation))
        aligned.set(position, { offset, base: qualities[offset] < minBaseQuality ? 'N' : base });
      if ('M=XDN'.includes(operation)) position++;
      if ('M=XIS'.includes(operation)) offset++;
    }
  }
  return { aligned, end: position };
}

/** Whether a gap parts the base at `position` from its CpG partner, however an insertion is spelt. */
function isBroken(read, aligned, position, step) {
  const { offset, base } = aligned.get(position);
  const beyond = [...aligned.keys()].filter((other) => (other - position) * step > 0);
  const partner = aligned.get(position + step);
  if (!partner) return beyond.length > 0;
  return (
    partner.offset !== offset + step &&
    read.bases[offset + step] !== (step > 0 ? 'G' : 'C') &&
    read.bases[partner.offset - step] !== base
  );
}

function callRead(read, reference, minBaseQuality) {
  const bottom = read.tags.includes('XG:Z:GA');
  const [kept, converted, next, step] = bottom ? ['G', 'A', 'C', -1] : ['C', 'T', 'G', 1];
  const { aligned, end } = alignedBases(read, reference, minBaseQuality);
  const calls = new Map();
  for (const [position, { base, offset }] of aligned) {
    if (reference[position] !== kept || (base !== kept && base !== converted)) continue;
    const neighbour = reference[position + step] ?? 'N';
    const inCpg = neighbour === next;
    if (
      inCpg ? isBroken(read, aligned, position, step) : neighbour === 'N' || aligned.get(position + step)?.base === next
    )
      continue;
    calls.set(position, { inCpg, kept: base === kept, quality: Math.min(37, read.qualities[offset]) });
  }
  return { start: read.start, end, bottom, calls };
}

function mergeMates(mates) {
  const calls = new Map(mates[0].calls);
  for (const [position, call] of mates[1]?.calls ?? []) {
    const other = calls.get(position);
    if (!other || other.kept === call.kept) calls.set(position, call);
    else if (!call.inCpg || Math.abs(call.quality - other.quality) < 13) calls.delete(position);
    else if (call.quality > other.quality) calls.set(position, call);
  }
  const start = Math.min(...mates.map((mate) => mate.start));
  const end = Math.max(...mates.map((mate) => mate.end));
  return { start, end, calls, bottom: mates[0].bottom, lone: mates.length === 1 };
}

function assign(fragment, regions, mode, primerLength) {
  const overlapping = regions.filter(({ start, end }) => start < fragment.end && end > fragment.start);
  if (mode === 'overlap') return overlapping;
  const gap = (outer, inner) => Math.min(Math.abs(outer), Math.abs(inner) <= 2 ? Math.abs(inner) + 0.25 : Infinity);
  const gaps = ({ start, end }) => [
    gap(start - fragment.start, start + primerLength - fragment.start),
    gap(end - fragment.end, end - primerLength - fragment.end),
  ];
  const sum = (region) => gaps(region)[0] + gaps(region)[1];
  const distance = (region) => (fragment.lone ? Math.min(...gaps(region)) : sum(region));
  return overlapping
    .sort((a, b) => distance(a) - distance(b) || sum(a) - sum(b) || a.start - b.start || a.end - b.end)
    .slice(0, 1);
}

/** For each region: counts by pattern, and the fragments that call a site but are unconverted. */
export function naiveCounts(
  reads,
  reference,
  regions,
  { assign: mode = 'ends', minBaseQuality = 13, primerLength = 0 },
) {
  const byName = new Map();
  for (const read of reads) {
    if (read.flag & 0xb04 || read.mappingQuality < 10) continue;
    byName.set(read.name, [...(byName.get(read.name) ?? []), callRead(read, reference, minBaseQuality)]);
  }
  const results = new Map(regions.map((region) => [region, { counts: {}, unconverted: 0 }]));
  for (const fragment of Array.from(byName.values(), mergeMates)) {
    for (const region of assign(fragment, regions, mode, primerLength)) {
      const [from, to] = [region.start + primerLength, region.end - primerLength];
      let pattern = '';
      for (let site = from; site + 1 < to; site++) {
        if (reference.slice(site, site + 2) !== 'CG') continue;
        const call = fragment.calls.get(site + Number(fragment.bottom));
        pattern += call ? Number(call.kept) : '-';
      }
      if (!/[01]/.test(pattern)) continue;
      const others = [...fragment.calls].filter(([position, { inCpg }]) => !inCpg && position >= from && position < to);
      const retained = others.filter(([, { kept }]) => kept).length;
      const result = results.get(region);
      const states = others.sort(([a], [b]) => a - b).map(([, { kept }]) => Number(kept));
      if ((retained >= 3 && 5 * retained > others.length) || states.join('').includes('11111')) result.unconverted++;
      else result.counts[pattern] = (result.counts[pattern] ?? 0) + 1;
    }
  }
  return [...results.values()];
}
