format: 1
name: The way to work
description: For the core's questions. The two ends of Road → Arrival share one parent.
variables:
  Hour: [rush, quiet]
  Sky: [wet, dry]
  Clock: [rings, fails]
  Road: [jam, clear]
  Arrival: [late, early]
cpts:
  Hour: [0.6, 0.4]
  Sky: [0.3, 0.7]
  Clock: [0.95, 0.05]
  Road:
    Hour:
      rush:
        Sky:
          wet: [0.8, 0.2]
          dry: [0.5, 0.5]
      quiet: [0.4, 0.6]
  Arrival:
    Clock:
      rings:
        Road:
          jam:
            Sky:
              wet: [0.7, 0.3]
              dry: [0.6, 0.4]
          clear: [0.1, 0.9]
      fails: [0.9, 0.1]
