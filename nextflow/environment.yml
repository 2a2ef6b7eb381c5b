# What the checkout needs in order to build and run itself: epiresolve is in no conda channel.
name: epiresolve
channels:
  - conda-forge
dependencies:
  - nodejs=24
