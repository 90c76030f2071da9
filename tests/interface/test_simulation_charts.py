"""What the simulation's charts say, without a browser."""

import re
from xml.etree import ElementTree

import pytest

from engine import Leaf, Network, split
from engine.evidence import read_evidence
from engine.relevance.sample_graphs import sample_graph
from engine.simulation.recording import record
from engine.simulation.savings.draws import count_draws
from engine.simulation.savings.experiments import Setup
from engine.simulation.settings import Settings
from explorer.drawing import draw_charts, estimate_charts
from explorer.drawing.sample_graphs import all_graphs_picture
from explorer.drawing.trial_chart import trial_chart
from explorer.views.simulate.draws import counted
from tests.support.networks import awkward_network, observations_of, sample


def test_a_value_that_nothing_reads_in_its_slice_says_so():
    even = Leaf((0.5, 0.5))
    trees = {"A": even, "B": split("A", [even, Leaf((1, 0))])}
    network = Network(dict.fromkeys("AB", ("y", "n")), trees, {"B": even})
    evidence = read_evidence(network, None, 2)
    table = trial_chart(record(evidence, ("B",), Settings(trials=1)), evidence, 0).table
    assert table[table["state"] == "skipped"][["variable", "slice", "why"]].values.tolist() == [
        ["A", 0, "Nothing reads it in this slice, whatever the other values are."]
    ]


def test_one_trial_does_not_count_the_irrelevant_as_skipped():
    network = sample("plant")
    evidence = read_evidence(network, observations_of("plant"), 50)
    settings = Settings(trials=1)
    chart = trial_chart(record(evidence, network.interest, settings), evidence, 0)
    assert chart.title == count_draws(evidence, network.interest, settings).total.sentence()
    assert "50 are irrelevant" in chart.title


def test_names_stay_text_in_the_charts():
    network = awkward_network()
    name = network.interest[0]
    for slices in (1, 3):
        setup = Setup(read_evidence(network, None, slices), network.interest, Settings(trials=20))
        draws, truth = counted(setup, lambda share: None)
        run = draws.run
        charts = [
            draw_charts.spread(run, name),
            estimate_charts.at_once(run, [name], truth),
            estimate_charts.over_time(run, network.interest[1], truth),
            trial_chart(record(setup.evidence, setup.interest, setup.settings), setup.evidence, 0),
        ]
        for chart in charts:
            assert not re.search(r"<b>|\$x\$", str(chart.figure.to_plotly_json()["data"]))
        slide = draw_charts.slide(draws, draw_charts.variable_bars(draws), "<i>")
        assert set(network.variables) <= set(ElementTree.fromstring(slide).itertext())


def test_the_bars_lead_with_what_is_skipped_and_add_up_to_the_whole():
    network = sample("plant")
    evidence = read_evidence(network, observations_of("plant"), 50)
    setup = Setup(evidence, network.interest, Settings(trials=200, auto=True))
    draws = counted(setup, lambda share: None).draws
    bars = draw_charts.variable_bars(draws)
    skipped = [bar.parts.skipped for bar in bars]
    assert skipped == sorted(skipped, reverse=True)
    assert (bars[-1].name, bars[-1].remark) == ("Pressure", "irrelevant")
    table = draw_charts.bars_table(bars).set_index("variable")
    for skip, columns in (("none", slice(0, 3)), ("structure", slice(0, 2)), ("schedule", [0])):
        run = setup.run(skip=skip, auto_skip=False)
        assert table.iloc[:, columns].sum(axis=1).to_dict() == pytest.approx(run.draws.to_dict())


def test_all_the_graphs_together_have_every_split_and_mark_those_on_one_variable(paper):
    graphs = [sample_graph(paper, name) for name in paper.variables]
    picture = all_graphs_picture(paper, graphs, "F")
    tested = [test.variable for graph in graphs for test in graph.tests.values()]
    edges = sum(len(test.edges) for graph in graphs for test in graph.tests.values())
    assert len(picture.marks) == tested.count("F'") > 0
    assert set(picture.targets.values()) == set(paper.variables)
    for layout in (picture, *picture.others):  # each node and each edge has its label
        assert layout.render("svg").count(b"<text") == len(tested) + len(graphs) + edges
