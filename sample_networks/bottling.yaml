format: 1
name: A bottling line
description: >
  Five machines stand in a row. Each keeps running, or stays jammed, for many slices, and waits
  while the one before it is stopped. A meter on each shows its current. Drawn blind, few trials
  guess the slice in which a machine changes, so the particle filter keeps few of them. After
  evidence integration every trial reads the meters first.
variables:
  Rinser: [running, jammed]
  Filler: [running, waiting, jammed]
  Capper: [running, waiting, jammed]
  Labeller: [running, waiting, jammed]
  Packer: [running, waiting, jammed]
  RinserAmps: [normal, low, high]
  FillerAmps: [normal, low, high]
  CapperAmps: [normal, low, high]
  LabellerAmps: [normal, low, high]
  PackerAmps: [normal, low, high]
sensors: [RinserAmps, FillerAmps, CapperAmps, LabellerAmps, PackerAmps]
interest: [Rinser, Filler, Capper, Labeller, Packer]
initial:
  Rinser: [0.95, 0.05]
  Filler: [0.9, 0.05, 0.05]
  Capper: [0.9, 0.05, 0.05]
  Labeller: [0.9, 0.05, 0.05]
  Packer: [0.9, 0.05, 0.05]
cpts:
  Rinser:
    Rinser':
      running: [0.96, 0.04]
      jammed: [0.15, 0.85]
  Filler:
    Filler':
      running:
        Rinser':
          running: [0.95, 0.02, 0.03]
          jammed: [0.72, 0.25, 0.03]
      waiting:
        Rinser':
          running: [0.3, 0.69, 0.01]
          jammed: [0.04, 0.95, 0.01]
      jammed: [0.12, 0.03, 0.85]
  Capper:
    Capper':
      running:
        Filler':
          running: [0.95, 0.02, 0.03]
          else: [0.72, 0.25, 0.03]
      waiting:
        Filler':
          running: [0.3, 0.69, 0.01]
          else: [0.04, 0.95, 0.01]
      jammed: [0.12, 0.03, 0.85]
  Labeller:
    Labeller':
      running:
        Capper':
          running: [0.95, 0.02, 0.03]
          else: [0.72, 0.25, 0.03]
      waiting:
        Capper':
          running: [0.3, 0.69, 0.01]
          else: [0.04, 0.95, 0.01]
      jammed: [0.12, 0.03, 0.85]
  Packer:
    Packer':
      running:
        Labeller':
          running: [0.95, 0.02, 0.03]
          else: [0.72, 0.25, 0.03]
      waiting:
        Labeller':
          running: [0.3, 0.69, 0.01]
          else: [0.04, 0.95, 0.01]
      jammed: [0.12, 0.03, 0.85]
  RinserAmps:
    Rinser:
      running: [0.98, 0.01, 0.01]
      jammed: [0.01, 0.02, 0.97]
  FillerAmps:
    Filler:
      running: [0.98, 0.01, 0.01]
      waiting: [0.02, 0.97, 0.01]
      jammed: [0.01, 0.02, 0.97]
  CapperAmps:
    Capper:
      running: [0.98, 0.01, 0.01]
      waiting: [0.02, 0.97, 0.01]
      jammed: [0.01, 0.02, 0.97]
  LabellerAmps:
    Labeller:
      running: [0.98, 0.01, 0.01]
      waiting: [0.02, 0.97, 0.01]
      jammed: [0.01, 0.02, 0.97]
  PackerAmps:
    Packer:
      running: [0.98, 0.01, 0.01]
      waiting: [0.02, 0.97, 0.01]
      jammed: [0.01, 0.02, 0.97]
