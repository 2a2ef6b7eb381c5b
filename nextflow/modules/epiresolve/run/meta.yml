name: epiresolve_run
description: From aligned reads to error-corrected methylation pattern frequencies
keywords: [methylation, bisulfite, amplicon, epiallele]
tools:
  - epiresolve:
      description: Error-corrected CpG methylation pattern frequencies
      licence: [MIT]
input:
  - - meta: { type: map, description: '`id` starts the output names; `sample`, if present, replaces it in the tables' }
    - bam: { type: file, description: 'Bisulphite alignments as BAM, SAM or CRAM, not deduplicated; a list for lanes' }
    - index: { type: file, description: 'BAI or CSI, or []' }
    - regions: { type: file, description: 'BED of amplicons' }
  - - meta2: { type: map, description: '`variants`, if present, names the VCF among fasta_indexes' }
    - fasta: { type: file, description: 'The FASTA that the reads were aligned to' }
    - fasta_indexes: { type: file, description: 'Its .fai and .gzi, and any VCF of variants; or []' }
  - exclude_sites: { type: file, description: 'BED or VCF of positions that count for nothing, or []' }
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
      - '*_mqc.json': { type: file, description: 'MultiQC custom content' }
  report:
    - - meta: { type: map }
      - '*.report.html': { type: file, description: 'The report' }
  fragments:
    - - meta: { type: map }
      - '*.fragments.tsv.gz': { type: file, description: 'A row for each fragment, with --fragments' }
  split:
    - - meta: { type: map }
      - '*.patterns': { type: directory, description: 'A folder with a table for each region, with --split-regions' }
  versions:
    - versions.yml: { type: file, description: 'The version of epiresolve' }
