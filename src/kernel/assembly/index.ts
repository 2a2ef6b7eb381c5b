// What the host can call and read. ../exports.ts types what it uses.
export { setVariants } from './alleles.js';
export {
  callRecords,
  counters,
  dropFlags,
  ends,
  firstUmiAt,
  isSorted,
  laneAt,
  laneLength,
  setLanes,
  withoutUmiAt,
  withUmiAt,
} from './call-records.js';
export { blockAt, inflateBlock, recordSpace } from './chunk.js';
export { allocate } from './memory.js';
export * from './record.js';
export { setReference } from './reference-rows.js';
export { ignoredBases, setOptions } from './settings.js';
