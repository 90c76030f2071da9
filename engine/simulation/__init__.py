"""Likelihood weighting and the particle filter, with the schedule.

Start at `simulate`, whose `run` every estimate goes through; `evaluation` adds rewards. `plan`
integrates and schedules once, into a `compiled_network`. `particle_filter` then takes a batch of
trials through the slices, `tallies` adds them up, and `estimates` gives the errors.
The app and the commands read a run's `result_details`, and `draw_parts` splits its count of draws.
`online` runs the same filter on a stream, one slice at a time.

`samplers/` draws the values, `trust/` says when not to believe a result, and `savings/` measures
what each method saves and chooses one.
"""
