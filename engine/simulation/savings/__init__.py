"""What sampling saves, in draws and on the clock, and which method to use.

- `draws` counts where a trial's draws go, and why.
- `comparison` times the `methods` on a `task`. `speedups` does its arithmetic, and `verdict` says
  which to use. `error_race` runs two of them to the same error.
- `choice` is `auto`. It uses no clock, but costs reckoned from counts and a small `pilot` run.
- `paper_experiment` is the paper's own. `experiments` holds the runs that the pages chart.
"""
