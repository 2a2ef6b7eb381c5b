name: epiresolve_compare
description: Find the regions and patterns that differ between the groups of a cohort
keywords: [methylation, bisulfite, amplicon, epiallele, differential]
tools:
  - epiresolve:
      description: Error-corrected CpG methylation pattern frequencies
      licence: [MIT]
input:
  - - meta: { type: map, description: '`id` starts the output names' }
    - cohort: { type: file, description: 'The `results` of EPIRESOLVE_MERGE' }
    - sheet: { type: file, description: 'A row for each sample, with the columns sample and group' }
output:
  results:
    - - meta: { type: map }
      - '*.{tsv,run.json}': { type: file, description: "The cohort's tables and the comparison's, with their run.json" }
  differences:
    - - meta: { type: map }
      - '*.differences.tsv': { type: file, description: 'A row for each region and group' }
  pattern_differences:
    - - meta: { type: map }
      - '*.pattern_differences.tsv': { type: file, description: 'A row for each region, group and pattern' }
  record:
    - - meta: { type: map }
      - '*.run.json': { type: file, description: 'The design, and warnings' }
  report:
    - - meta: { type: map }
      - '*.report.html': { type: file, description: 'The report' }
  versions:
    - versions.yml: { type: file, description: 'The version of epiresolve' }
  class_differences:
    - - meta: { type: map }
      - '*.class_differences.tsv': { type: file, description: 'A row for each region, group and class of molecules' }
  site_differences:
    - - meta: { type: map }
      - '*.site_differences.tsv': { type: file, description: 'A row for each region, group and CpG' }
  detection:
    - - meta: { type: map }
      - '*.{fractions,detections,assay}.tsv': { type: file, description: 'With --roles, the fractions of the source' }
