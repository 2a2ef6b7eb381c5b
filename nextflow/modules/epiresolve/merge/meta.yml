name: epiresolve_merge
description: Join shards into a sample, or samples into a cohort
keywords: [methylation, bisulfite, amplicon, epiallele]
tools:
  - epiresolve:
      description: Error-corrected CpG methylation pattern frequencies
      licence: [MIT]
input:
  - - meta: { type: map, description: '`id` starts the output names; `sheet`, if present, has the lines of a sample sheet' }
    - parts: { type: file, description: 'The `results` of each shard or sample in one flat list, in the order wanted' }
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
  methylated_share:
    - - meta: { type: map }
      - '*.methylated_share.tsv': { type: file, description: 'In a cohort, the methylated share of each region and sample' }
  exports:
    - - meta: { type: map }
      - '*.{bedgraph,cov}': { type: file, description: 'With --export, site levels for other tools' }
  counts:
    - - meta: { type: map }
      - '*.counts.tsv': { type: file, description: 'Counts of the observed patterns' }
  record:
    - - meta: { type: map }
      - '*.run.json': { type: file, description: 'Options, read counters and warnings' }
  matrices:
    - - meta: { type: map }
      - '*.{methylation,epsilon,depth}.tsv': { type: file, description: 'Region by sample matrices, for a cohort' }
  frequencies:
    - - meta: { type: map }
      - '*.frequencies.tsv': { type: file, description: 'Pattern by sample matrix, for a cohort' }
  sheet:
    - - meta: { type: map }
      - sheet.csv: { type: file, description: '`meta.sheet` as a file, as EPIRESOLVE_COMPARE takes it' }
  multiqc:
    - - meta: { type: map }
      - '*_mqc.json': { type: file, description: 'MultiQC custom content, for one whole sample' }
  report:
    - - meta: { type: map }
      - '*.report.html': { type: file, description: 'The report' }
  versions:
    - versions.yml: { type: file, description: 'The version of epiresolve' }
