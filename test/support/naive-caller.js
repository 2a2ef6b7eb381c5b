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

/**
 * By trying every place: the positions whose call a gap puts in doubt, those where it does so only outside a CpG, and
 * the offsets from which CpGs beside a harmless insertion are read.
 */
function doubtsOf(aligned, read, reference, [kept, converted, , step]) {
  const [doubted, beside, moved] = [new Set(), new Set(), new Map()];
  const runs = [];
  for (const [position, { offset }] of aligned) {
    const last = runs.at(-1);
    if (last?.end === position && last.shift === position - offset) last.end++;
    else runs.push({ start: position, end: position + 1, shift: position - offset });
  }
  const isSame = (a, b) => /^[ACGT]*$/.test(a + b) && a.replaceAll(kept, converted) === b.replaceAll(kept, converted);
  runs.slice(1).forEach((right, index) => {
    const left = runs[index];
    const deleted = right.start - left.end;
    const inserted = deleted + left.shift - right.shift;
    const baseAt = (position, { shift }) => read.bases[position - shift].replace('=', reference[position]);
    const spelt = (from, to, run) => Array.from({ length: to - from }, (_, at) => baseAt(from + at, run)).join('');
    const fits = (place) => {
      const [from, to] = [Math.min(place, left.end), Math.max(place, left.end)];
      if (inserted === 0) return isSame(reference.slice(from, to), reference.slice(from + deleted, to + deleted));
      return deleted === 0 ? isSame(spelt(from, to, left), spelt(from, to, right)) : from === to;
    };
    const places = Array.from({ length: right.end - deleted - left.start + 1 }, (_, at) => left.start + at).filter(
      fits,
    );
    const [low, high] = [places[0], places.at(-1) + deleted];
    const isMovableInsertion = deleted === 0 && low < high;
    (isMovableInsertion ? beside : doubted).add(step > 0 ? low - 1 : high);
    for (let position = low; position < high; position++) {
      const isLast = isMovableInsertion && position === (step > 0 ? high - 1 : low);
      const staysKept = () => baseAt(position, left) === kept && baseAt(position, right) === kept;
      if (isLast && (places.length > 5 || staysKept())) {
        beside.add(position);
        moved.set(position, position - (step > 0 ? right : left).shift);
      } else doubted.add(position);
    }
  });
  return { doubted, beside, moved };
}

/** The read with its tail of G, and the base before that, as bad as can be. */
function withoutDarkTail(read, reference, minBaseQuality) {
  const isReversed = (read.flag & 16) !== 0;
  const dark = isReversed ? 'C' : 'G';
  const fromEnd = isReversed ? [...read.bases] : [...read.bases].reverse();
  const scores = fromEnd.map((_, at) =>
    fromEnd.slice(0, at + 1).reduce((sum, base) => sum + (base === dark ? 1 : base === 'N' ? 0 : -7), 0),
  );
  const reached = scores.slice(
    0,
    [...scores, -Infinity].findIndex((score, at) => score <= Math.max(0, ...scores.slice(0, at)) - 14),
  );
  const length = reached.indexOf(Math.max(...reached)) + 1;
  if (!(reached[length - 1] >= 3)) return read;
  const { aligned, end } = alignedBases(read, reference, minBaseQuality);
  const isInTail = (position) => (isReversed ? position < read.start + length : position >= end - length);
  const isUnlike = [...aligned].some(([at, { base }]) => isInTail(at) && base === dark && reference[at] !== dark);
  if (!isUnlike && !(isReversed ? /^\d+S/ : /S$/).test(read.cigar)) return read;
  const isMasked = (offset) => (isReversed ? offset : read.bases.length - 1 - offset) <= length;
  return { ...read, qualities: read.qualities.map((quality, offset) => (isMasked(offset) ? -1 : quality)) };
}

function callRead(given, reference, minBaseQuality) {
  const read = withoutDarkTail(given, reference, minBaseQuality);
  const bottom = read.tags.includes('XG:Z:GA');
  const [kept, converted, next, step] = bottom ? ['G', 'A', 'C', -1] : ['C', 'T', 'G', 1];
  const { aligned, end } = alignedBases(read, reference, minBaseQuality);
  const { doubted, beside, moved } = doubtsOf(aligned, read, reference, [kept, converted, next, step]);
  const calls = new Map();
  for (const [position, { base, offset }] of aligned) {
    if (reference[position] !== kept || (base !== kept && base !== converted)) continue;
    const neighbour = reference[position + step] ?? 'N';
    const inCpg = neighbour === next;
    if (doubted.has(position)) continue;
    if (!inCpg && (beside.has(position) || neighbour === 'N' || aligned.get(position + step)?.base === next)) continue;
    const at = moved.get(position) ?? offset;
    if (read.qualities[at] < minBaseQuality) continue;
    calls.set(position, { inCpg, kept: read.bases[at] !== converted, quality: Math.min(37, read.qualities[offset]) });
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
  const [chosen, ...rivals] = overlapping.sort(
    (a, b) => distance(a) - distance(b) || sum(a) - sum(b) || a.start - b.start || a.end - b.end,
  );
  const matches = (region) => gaps(region).filter((bases) => bases < 3).length;
  for (const rival of rivals) {
    if (fragment.start < rival.start - 2 || fragment.end > rival.end + 2 || matches(rival) < matches(chosen)) continue;
    for (let base = 0; base < primerLength; base++) {
      fragment.calls.delete(rival.start + base);
      fragment.calls.delete(rival.end - 1 - base);
    }
  }
  return chosen ? [chosen] : [];
}

/** For each region: counts by pattern, and the fragments that call a site but are unconverted. `leftOut` names sites that are in no pattern. */
export function naiveCounts(
  reads,
  reference,
  regions,
  { assign: mode = 'ends', minBaseQuality = 13, primerLength = 0, minMapq = 0 },
  leftOut = () => false,
) {
  const byName = new Map();
  for (const read of reads) {
    if (read.flag & 0xb04 || read.mappingQuality < minMapq) continue;
    byName.set(read.name, [...(byName.get(read.name) ?? []), callRead(read, reference, minBaseQuality)]);
  }
  const results = new Map(regions.map((region) => [region, { counts: {}, unconverted: 0 }]));
  for (const fragment of Array.from(byName.values(), mergeMates)) {
    for (const region of assign(fragment, regions, mode, primerLength)) {
      const [from, to] = [region.start + primerLength, region.end - primerLength];
      let [pattern, callsAny] = ['', false];
      for (let site = from; site + 1 < to; site++) {
        if (reference.slice(site, site + 2) !== 'CG') continue;
        const call = fragment.calls.get(site + Number(fragment.bottom));
        callsAny ||= call !== undefined;
        if (!leftOut(region, site)) pattern += call ? Number(call.kept) : '-';
      }
      if (!callsAny) continue;
      const others = [...fragment.calls].filter(([position, { inCpg }]) => !inCpg && position >= from && position < to);
      const retained = others.filter(([, { kept }]) => kept).length;
      const result = results.get(region);
      const states = others.sort(([a], [b]) => a - b).map(([, { kept }]) => Number(kept));
      if ((retained >= 3 && 5 * retained > others.length) || states.join('').includes('11111')) result.unconverted++;
      else if (/[01]/.test(pattern)) result.counts[pattern] = (result.counts[pattern] ?? 0) + 1;
    }
  }
  return [...results.values()];
}
