"""Places the points of the chart of leaves against loss, as shares of its width and height."""

from math import ceil, floor, log10
from typing import Any

import numpy as np
import pandas as pd

from engine import words
from explorer.wording.pruning_words import nats

_MOST_STOPS = 500
_LOWEST = -7  # power of ten on the axis. Smaller losses stand together at its start
_MOST_TICKS = 6
_START = 0.12  # of the logarithmic part. To its left is the network as it is


def tradeoff(points: pd.DataFrame, others: int, keep: int) -> dict[str, Any]:
    """`others` leaves are in trees that are left alone. Point `keep` is always among the stops."""
    leaves, losses = points["leaves"].to_numpy() - others, points["loss"].to_numpy()
    top = ceil(log10(max(losses.max(), 1e-6)))
    least = floor(log10(losses[losses > 0].min(initial=10.0 ** (top - 1))))
    low = max(least, _LOWEST)

    def across(loss: float) -> float:
        share = (log10(max(loss, 10.0**low)) - low) / (top - low)
        return round(_START + (1 - _START) * share, 4)

    spread = np.linspace(0, len(points) - 1, _MOST_STOPS).round().astype(int).tolist()
    stops = [
        {
            "point": point,
            "x": across(losses[point]) if point else 0,
            "y": round(float(leaves[point] / leaves[0]), 4),
            "label": f"{words.leaves(int(leaves[point]))}, at a loss of {nats(losses[point])}",
        }
        for point in sorted({*spread, keep})
    ]
    powers = range(low, top + 1, 1 if top - low < _MOST_TICKS else 2)
    heights = sorted({0, int(leaves[0]) // 2, int(leaves[0])})
    return {
        "stops": stops,
        "across": [
            {"at": 0, "label": "0"},
            *({"at": across(10.0**p), "label": _power(p)} for p in powers),
        ],
        "up": [{"at": count / int(leaves[0]), "label": f"{count:,}"} for count in heights],
    }


def _power(power: int) -> str:
    return f"{10.0**power:g}" if power >= -3 else words.power_of_ten(power)
