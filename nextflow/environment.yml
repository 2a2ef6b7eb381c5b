# What the checkout needs in order to build and run itself: epiresolve is in no conda channel.
name: epiresolve
channels:
  - conda-forge
  - bioconda
dependencies:
  - nodejs=24
  - samtools>=1.12
