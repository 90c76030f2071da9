format: 4
name: Wet roads, with a slip
description: >-
  Whether a car skids on a bend. One number was mistyped, and there are no records to find it with.
  Its author's expectations can: see Build and debug, Expectations.
variables:
  Rain: [none, light, heavy]
  Speed: [slow, moderate, fast]
  Tyres: [new, worn]
  Skid: [yes, no]
  Crash: [yes, no]
  Late: [yes, no]
sensors: [Late]
interest: [Crash]
cpts:
  Rain: [0.6, 0.25, 0.15]
  Speed:
    Rain:
      heavy: [0.4, 0.4, 0.2]
      else: [0.2, 0.45, 0.35]
  Tyres: [0.6, 0.4]
  Skid:
    Rain:
      none: [0.01, 0.99]
      light:
        Speed:
          fast: [0.04, 0.96]
          else: [0.02, 0.98]
      heavy:
        Tyres:
          new:
            Speed:
              slow: [0.03, 0.97]
              moderate: [0.08, 0.92]
              fast: [0.2, 0.8]
          worn:
            Speed:
              slow: [0.1, 0.9]
              moderate: [0.3, 0.7]
              fast: [0.06, 0.94]
  Crash:
    Skid:
      yes: [0.3, 0.7]
      no: [0.002, 0.998]
  Late:
    Crash:
      yes: [1, 0]
      no:
        Speed:
          slow: [0.3, 0.7]
          else: [0.1, 0.9]
expectations:
  - {probability: {Crash: yes}, given: {Rain: heavy, Tyres: worn}, at_least: 0.08, note: Worn tyres are dangerous in a downpour.}
  - {probability: {Crash: yes}, rises_with: Rain}
  - {probability: {Late: no}, given: {Crash: yes}, at_most: 0, note: Nobody crashes and is on time.}
