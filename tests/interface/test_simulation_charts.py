"""What the simulation's charts say, without a browser."""

import re

from engine import Leaf, Network, split
from engine.evidence import read_evidence
from engine.simulation.recording import record
from engine.simulation.savings.experiments import Setup, compare_scheduling
from engine.simulation.settings import Settings
from explorer.drawing import draw_charts, estimate_charts
from explorer.drawing.trial_chart import trial_chart
from tests.support.networks import awkward_network


def test_a_value_that_nothing_reads_in_its_slice_says_so():
    even = Leaf((0.5, 0.5))
    trees = {"A": even, "B": split("A", [even, Leaf((1, 0))])}
    network = Network(dict.fromkeys("AB", ("y", "n")), trees, {"B": even})
    evidence = read_evidence(network, None, 2)
    table = trial_chart(record(evidence, ("B",), Settings(trials=1)), evidence, 0).table
    assert table[table["state"] == "skipped"][["variable", "slice", "why"]].values.tolist() == [
        ["A", 0, "Nothing reads it in this slice, whatever the other values are."]
    ]


def test_names_stay_text_in_the_charts():
    network = awkward_network()
    name = network.interest[0]
    for slices in (1, 3):
        setup = Setup(read_evidence(network, None, slices), network.interest, Settings(trials=20))
        runs, _, truth = compare_scheduling(setup, lambda share: None)
        run = runs["with the schedule"]
        charts = [
            draw_charts.per_variable(runs),
            estimate_charts.at_once(run, [name], truth),
            estimate_charts.over_time(run, network.interest[1], truth),
            trial_chart(record(setup.evidence, setup.interest, setup.settings), setup.evidence, 0),
        ]
        for chart in charts:
            assert not re.search(r"<b>|\$x\$", str(chart.figure.to_plotly_json()["data"]))
        assert "&lt;b&gt;x&lt;/b&gt;" in charts[0].figure.data[0].x
