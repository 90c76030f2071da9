"""python -m benchmarks [SUITE ...]"""

import sys
import warnings
from importlib import import_module

SUITES = (
    "regressions",
    "reading",
    "limits",
    "reversal",
    "inference",
    "simulation",
    "savings",
    "trust",
    "policies",
    "solving",
    "debugging",
    "expectations",
    "learning",
    "sequences",
    "homework",
    "app",
    "clicks",
    "startup",
    "stopping",
    "server",
)

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(SUITES):
        sys.exit(f"Unknown suite {unknown.pop()}. Choose from {', '.join(SUITES)}.")
    warnings.simplefilter("ignore", UserWarning)  # notes on the models would bury the figures
    missed = False
    for suite in sys.argv[1:] or SUITES:
        print(f"\n| {suite} | measured | target |\n| --- | --: | --: |")
        for figure in import_module(f"benchmarks.{suite}").measure():
            print(figure, flush=True)
            missed |= figure.missed
    sys.exit(missed)
