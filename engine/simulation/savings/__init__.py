"""What sampling saves, in draws and on the clock, and which method to use.

- `draws` counts where a trial's draws go, and why.
- `comparison` times the `methods` on a `task`. `speedups` does its arithmetic, and `verdict` says
  which to use. `error_race` runs two of them to the same error.
- `choice` is `auto`. It uses no clock, but costs reckoned from counts and a small `pilot` run.
- `experiments` holds the paper's own experiment, and the runs that the pages chart.
"""
