format: 3
name: Frost
variables:
  Sky: [clear, cloudy]
  Wind: [calm, gale]
  Frost: [hard, none]
  Ice: [black, none]
cpts:
  Sky: [0.4, 0.6]
  Wind: [0.8, 0.2]
  Frost:
    Sky:
      clear:
        Wind:
          calm: [0.7, 0.3]
          gale: [0.3, 0.7]
      cloudy:
        Wind:
          calm: [0.12, 0.88]
          gale: [0.1, 0.9]
  Ice:
    Frost:
      hard: [0.6, 0.4]
      none: [0.05, 0.95]
arcs:
  Ice: [Wind]
evidence:
  Ice: black
  Sky: [0.8, 0.1]
notes:
  Frost: At dawn
value_notes:
  Wind: {gale: Force 8}
