format: 1
name: Tracking a cart
description: >
  A cart runs on a loop of eight sections, and a sharp beacon reports its section. Plain
  likelihood weighting draws the cart blind, so within a few slices one trial holds nearly all
  the weight. Evidence integration slows the collapse, and resampling stops it.
variables:
  Heading: [forward, back]
  Section: [s1, s2, s3, s4, s5, s6, s7, s8]
  Beacon: [s1, s2, s3, s4, s5, s6, s7, s8]
sensors: [Beacon]
interest: [Heading, Section]
initial:
  Heading: [0.5, 0.5]
  Section: [0.125, 0.125, 0.125, 0.125, 0.125, 0.125, 0.125, 0.125]
cpts:
  Heading:
    Heading':
      forward: [0.85, 0.15]
      back: [0.15, 0.85]
  Section:
    Section':
      s1:
        Heading:
          forward: [0.3, 0.5, 0.1, 0.01, 0.01, 0.01, 0.01, 0.06]
          back: [0.3, 0.06, 0.01, 0.01, 0.01, 0.01, 0.1, 0.5]
      s2:
        Heading:
          forward: [0.06, 0.3, 0.5, 0.1, 0.01, 0.01, 0.01, 0.01]
          back: [0.5, 0.3, 0.06, 0.01, 0.01, 0.01, 0.01, 0.1]
      s3:
        Heading:
          forward: [0.01, 0.06, 0.3, 0.5, 0.1, 0.01, 0.01, 0.01]
          back: [0.1, 0.5, 0.3, 0.06, 0.01, 0.01, 0.01, 0.01]
      s4:
        Heading:
          forward: [0.01, 0.01, 0.06, 0.3, 0.5, 0.1, 0.01, 0.01]
          back: [0.01, 0.1, 0.5, 0.3, 0.06, 0.01, 0.01, 0.01]
      s5:
        Heading:
          forward: [0.01, 0.01, 0.01, 0.06, 0.3, 0.5, 0.1, 0.01]
          back: [0.01, 0.01, 0.1, 0.5, 0.3, 0.06, 0.01, 0.01]
      s6:
        Heading:
          forward: [0.01, 0.01, 0.01, 0.01, 0.06, 0.3, 0.5, 0.1]
          back: [0.01, 0.01, 0.01, 0.1, 0.5, 0.3, 0.06, 0.01]
      s7:
        Heading:
          forward: [0.1, 0.01, 0.01, 0.01, 0.01, 0.06, 0.3, 0.5]
          back: [0.01, 0.01, 0.01, 0.01, 0.1, 0.5, 0.3, 0.06]
      s8:
        Heading:
          forward: [0.5, 0.1, 0.01, 0.01, 0.01, 0.01, 0.06, 0.3]
          back: [0.06, 0.01, 0.01, 0.01, 0.01, 0.1, 0.5, 0.3]
  Beacon:
    Section:
      s1: [0.9, 0.04, 0.004, 0.004, 0.004, 0.004, 0.004, 0.04]
      s2: [0.04, 0.9, 0.04, 0.004, 0.004, 0.004, 0.004, 0.004]
      s3: [0.004, 0.04, 0.9, 0.04, 0.004, 0.004, 0.004, 0.004]
      s4: [0.004, 0.004, 0.04, 0.9, 0.04, 0.004, 0.004, 0.004]
      s5: [0.004, 0.004, 0.004, 0.04, 0.9, 0.04, 0.004, 0.004]
      s6: [0.004, 0.004, 0.004, 0.004, 0.04, 0.9, 0.04, 0.004]
      s7: [0.004, 0.004, 0.004, 0.004, 0.004, 0.04, 0.9, 0.04]
      s8: [0.04, 0.004, 0.004, 0.004, 0.004, 0.004, 0.04, 0.9]
