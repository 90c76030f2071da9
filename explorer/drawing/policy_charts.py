"""Charts that set policies side by side."""

from collections.abc import Mapping

import pandas as pd

from engine.simulation import result_details
from engine.simulation.estimates import NORMAL_975
from engine.simulation.evaluation import Evaluation, discounted
from explorer.drawing.charts import Chart, bars, lines, long


def rewards(results: Mapping[str, Evaluation]) -> Chart:
    """With 95% bands."""
    tables = {}
    for name, result in results.items():
        reward, reach = result.by_slice, NORMAL_975 * result_details.errors_by_slice(result)
        tables[name] = pd.DataFrame(
            {"reward": reward, "low": reward - reach, "high": reward + reach}
        )
    return _over_time("Expected reward in each slice", tables, "reward")


def leads(results: Mapping[str, Evaluation], discount: float) -> Chart:
    """Against the first. Where a line crosses 0, the better of the two changes with the horizon."""
    first, *others = results
    tables = {
        name: discounted(results[name].by_slice - results[first].by_slice, discount)
        .cumsum()
        .round(12)  # or two policies that tie would chart their rounding
        .to_frame("lead so far")
        for name in others
    }
    return _over_time("Each policy's lead over the first in the table", tables, "lead so far")


def parts(results: Mapping[str, Evaluation]) -> Chart:
    table = long(
        {name: r.by_reward.sum().round(12) for name, r in results.items()},
        "reward",
        "policy",
        "amount",
    )
    title = "Expected amount of each reward"
    return bars(title, table, "reward", "amount", "policy", labels=",.4~r")


def _over_time(title: str, tables: Mapping[str, pd.DataFrame], y: str) -> Chart:
    table = pd.concat(tables, names=["policy", "slice"]).reset_index()
    chart = lines(title, table, "slice", y, "policy")
    chart.figure.update_yaxes(range=None, autorange=True, rangemode="normal")
    return chart
