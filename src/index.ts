export { DataError, MemoryError, UsageError } from './base/errors.js';
export { VERSION } from './system/version.js';
export type { Message } from './messages/message.js';

export { estimatePatterns } from './estimate/estimate-patterns.js';
export { evaluateEstimate } from './simulate/evaluate.js';
export type { Evaluation } from './simulate/evaluate.js';
export type {
  Bounded,
  Estimate,
  EstimateOptions,
  Heterogeneity,
  LevelEstimate,
  LibraryRates,
  Mode,
  Model,
  PatternCount,
  PatternEstimate,
  Resolution,
  Shares,
} from './estimate/types.js';
export { simulateCounts } from './simulate/counts.js';
export type { CountSimulation } from './simulate/counts.js';
export type { TruePattern } from './simulate/truth.js';

export type { AllelePatternRow, AlleleRow } from './output/allele-tables.js';
export type { Epsilon } from './extract/rates/conversion.js';
export type { RegionCounts, SiteCounts, Status, VariantCounts, VariantStatus } from './extract/region-counts.js';
export type { SampleSummary } from './extract/sample-summary.js';
export type {
  ClassDifferenceRow,
  DifferenceRow,
  PatternDifferenceRow,
  SampleQuality,
  SiteDifferenceRow,
} from './output/cohort-tables.js';
export type { AssayRow, DetectionRow, FractionRow } from './output/detection-tables.js';
export type { FailedSample, RunRecord } from './output/run-record.js';
export type { LevelRow, PatternRow, RegionRow, SiteRow } from './output/tables.js';

export { compare } from './pipeline/compare.js';
export type { CompareOptions } from './pipeline/compare.js';
export { estimate } from './pipeline/estimate.js';
export type { EstimateRunOptions } from './pipeline/estimate.js';
export { evaluate } from './pipeline/evaluate.js';
export type { EvaluateOptions, EvaluateOutcome } from './pipeline/evaluate.js';
export { merge } from './pipeline/merge/merge.js';
export type { MergeOptions, MergeOutcome } from './pipeline/merge/merge.js';
export type { ExtractOptions, Progress, RunOptions } from './pipeline/options.js';
export type { CohortOutcome, Outcome } from './pipeline/outcome.js';
export { readResults } from './pipeline/read-results.js';
export type { Results, SampleMatrix } from './pipeline/read-results.js';
export { report } from './pipeline/report.js';
export type { ReportOptions, ReportOutcome } from './pipeline/report.js';
export { extract, extractCounts, run } from './pipeline/run.js';
export type { ExtractedCounts } from './pipeline/run.js';
export { simulate } from './pipeline/simulate.js';
export type { SimulateOptions } from './pipeline/simulate.js';
export { study } from './pipeline/study/study.js';
export type { SampleProgress, StudyOptions } from './pipeline/study/options.js';
export type { StudyOutcome } from './pipeline/study/study.js';
