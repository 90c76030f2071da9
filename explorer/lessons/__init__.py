"""What the lesson and the sampling stepper show, as data. Every number comes from the engine.

Start at `screens`, of which the `chapters` are made. The other files build their `exhibits`.
"""
