name: epiresolve_estimate
description: From pattern counts and error rates to corrected pattern frequencies
keywords: [methylation, bisulfite, amplicon, epiallele]
tools:
  - epiresolve:
      description: Error-corrected CpG methylation pattern frequencies
      licence: [MIT]
input:
  - - meta: { type: map, description: '`id` starts the output names' }
    - extraction: { type: file, description: 'The `results` of EPIRESOLVE_EXTRACT' }
    - shard: { type: string, description: 'I/N for the I-th of N shares of the regions, or [] for all' }
output:
  results:
    - - meta: { type: map }
      - '*.{tsv,run.json}': { type: file, description: 'The tables with their run.json, as EPIRESOLVE_ESTIMATE and EPIRESOLVE_MERGE take them' }
  regions:
    - - meta: { type: map }
      - '*.regions.tsv': { type: file, description: 'A row for each region' }
  patterns:
    - - meta: { type: map }
      - '*.patterns.tsv': { type: file, description: 'A row for each pattern' }
  sites:
    - - meta: { type: map }
      - '*.sites.tsv': { type: file, description: 'A row for each CpG' }
  levels:
    - - meta: { type: map }
      - '*.levels.tsv': { type: file, description: 'A row for each number of methylated sites' }
  exports:
    - - meta: { type: map }
      - '*.{bedgraph,cov}': { type: file, description: 'With --export, site levels for other tools' }
  counts:
    - - meta: { type: map }
      - '*.counts.tsv': { type: file, description: 'Counts of the observed patterns' }
  record:
    - - meta: { type: map }
      - '*.run.json': { type: file, description: 'Options, read counters and warnings' }
  multiqc:
    - - meta: { type: map }
      - '*_mqc.json': { type: file, description: 'MultiQC custom content, for one whole sample' }
  report:
    - - meta: { type: map }
      - '*.report.html': { type: file, description: 'The report' }
  split:
    - - meta: { type: map }
      - '*.patterns': { type: directory, description: 'A folder with a table for each region, with --split-regions' }
  versions:
    - versions.yml: { type: file, description: 'The version of epiresolve' }
