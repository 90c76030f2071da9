"""The stepper's data against the sampler's results, and against walks made here."""

from dataclasses import replace
from itertools import accumulate, product
from math import prod

import numpy as np
import pytest

import engine
from engine.evidence import read_evidence
from engine.relevance.skip_conditions import holds
from engine.simulation.settings import Settings
from engine.words import figure
from explorer.cache import Cache
from explorer.lessons import skip_conditions
from explorer.lessons.particles import TRIALS, swarm
from explorer.lessons.trial import WITH, WITHOUT, opening, play
from explorer.lessons.variable_uses import readers_of
from explorer.viewer.picture_data import Layouts, packed
from explorer.wording import schedule_words
from tests.support.networks import (
    lookup,
    observations_of,
    random_network,
    random_observations,
    sample,
)


@pytest.mark.parametrize(("seed", "integrate"), list(product(range(8), [False, True])))
def test_a_replayed_trial_has_the_samplers_values_and_weight(seed, integrate):
    network = random_network(seed, 7, dynamic=seed > 1, sensors=2, zeros=0)
    observations = random_observations(network, 4 if network.dynamic else 1, seed)
    evidence = read_evidence(network, observations)
    settings = Settings(seed=seed, integrate=integrate)
    trials = [play(evidence, network.interest, settings, number) for number in range(3)]
    for run, skip in ((WITH, "schedule"), (WITHOUT, "none")):
        options = {"trials": 3, "seed": seed, "integrate": integrate, "skip": skip}
        result = engine.simulate(network, observations, trajectories=True, **options)
        for number, trial in enumerate(trials):
            for step in trial.steps:
                value = result.trajectories.loc[(number, step.t), trial.rows[step.row].name]
                assert step.values[run] == (value if isinstance(value, str) else None)

    weights = []
    for trial in trials:
        for step in (step for step in trial.steps if not step.given):
            totals = accumulate(bar.length for bar in step.chances)
            landed = next(
                bar for bar, top in zip(step.chances, totals, strict=True) if top > step.number
            )
            assert landed.label == step.values[WITHOUT]
        weights.append(prod(step.chances[step.picked].length for step in trial.steps if step.given))
        assert trial.weights[WITH] == trial.weights[WITHOUT]
        assert trial.weights[WITH][-1] == trial.steps[-1].weight == figure(weights[-1])
        assert float(trial.steps[-1].weight) == float(f"{weights[-1]:.3g}")
    assert np.log(np.mean(weights)) == pytest.approx(result.log_likelihood)


def test_soft_evidence_weights_a_drawn_value_and_a_set_decision_weights_nothing():
    turbine = sample("turbine")
    seen = {"Work": ["service", "run"], "Oil=clean": [None, 0.25], "Oil=dirty": [None, 1]}
    trial = play(read_evidence(turbine, seen, 2), ["Bearing"], Settings(integrate=False))
    steps = {(step.t, trial.rows[step.row].name): step for step in trial.steps}
    assert steps[0, "Work"].given and steps[0, "Work"].values[WITH] == "service"
    assert steps[1, "Oil"].values[WITH] == "clean" and not steps[1, "Oil"].given
    assert trial.weights[WITH] == ["1", "0.25"] and trial.steps[-1].weight == "0.25"


def test_a_walk_reads_no_blank_and_passes_some_by():
    plant = sample("plant")
    evidence = opening(read_evidence(plant, observations_of("plant")), 3)
    trial = play(evidence, plant.interest, Settings())
    blank = {(step.t, step.row) for step in trial.steps if step.values[WITH] is None}
    drawn = [step for step in trial.steps if not step.skip]
    assert len(blank) + len(drawn) == len(trial.steps) == 3 * len(plant.variables)
    assert not any(blank & {*step.reads} for step in drawn)
    assert any(step.passed for step in drawn) and all(blank >= {*step.passed} for step in drawn)


def test_every_mark_of_a_walk_is_in_its_picture(paper):
    evidence = opening(read_evidence(paper, observations_of("paper")), 3)
    data = packed("trial", play(evidence, ["A"], Settings()), Layouts(Cache()))
    for step in data["trial"]["steps"]:
        svg = data["scenes"][step["graph"]["picture"]]["svg"]
        assert all(f'id="{key}"' in svg for keys in step["graph"]["marks"].values() for key in keys)


def test_dots_collapse_last_longer_and_recover():
    tracking = sample("tracking")
    evidence = replace(read_evidence(tracking, observations_of("tracking")), slices=14)
    swarms = [swarm(evidence, tracking.interest, seed) for seed in range(5)]
    plain, integrated, resampled = np.mean([[r.counting for r in s.runs] for s in swarms], (0, 2))
    assert plain < 3 and 3 * plain < integrated < resampled and resampled > TRIALS / 2
    for run in swarms[0].runs:
        shares = np.array(run.shares)
        assert 1 / (shares**2).sum(axis=1) == pytest.approx(run.counting, abs=0.02)


def test_the_graphs_that_read_f_combine_into_the_papers_condition(paper):
    network = engine.integrate(paper).network
    shown = skip_conditions.explain(network, engine.schedule(network), "F")
    [cases] = shown.dials
    assert set(cases.headings[1:-1]) == {f"next slice's {name}" for name in "ODEF"}
    skips = [row[0] for row in cases.options if row[-1] == "skip"]
    assert skips == ["E = false and D = true", "E = false and D = false and C = false"]


@pytest.mark.parametrize("seed", range(25))
def test_a_case_says_skip_just_where_no_reader_may_read(seed):
    network = random_network(seed, 7, dynamic=seed % 2 == 0, sensors=2, zeros=0)
    plan = engine.schedule(network)
    for name in network.variables:
        assert name in skip_conditions.verdict(network, plan, name)
        for cases in skip_conditions.explain(network, plan, name).dials:
            for _, *cells, outcome in cases.options[1:]:
                assert (outcome == "draw") == ("may read" in cells)


@pytest.mark.parametrize("seed", [None, *range(12)])
def test_no_graph_shows_a_way_to_a_variable_that_is_skipped(seed):
    network = sample("plant")
    if seed is not None:
        network = random_network(seed, 7, dynamic=seed % 2 == 0, sensors=1, zeros=0)
    plan = engine.schedule(network)
    trial = play(
        read_evidence(network, None, 2 if network.dynamic else 1), plan.interest, Settings()
    )
    graphs = [graph for step in trial.steps for graph in step.readers]
    for name in plan.skip:
        shown = skip_conditions.explain(network, plan, name)
        for cases in shown.dials:
            for row, view in zip(cases.options, shown.views, strict=True):
                graphs += view.panels if row[-1] == "skip" else []
    assert graphs or seed is not None
    assert not any(graph.marks.get("need") or graph.look != "bypass" for graph in graphs)


@pytest.mark.parametrize("seed", range(10))
def test_where_a_graph_is_said_to_pass_by_its_tree_can_be_walked_without_the_value(seed):
    network = random_network(seed, 5, dynamic=True, sensors=1, zeros=0, most_values=2)
    plan = engine.schedule(network)
    for name in plan.order:
        for reader in readers_of(network, plan, name):
            terms = [reader.as_it_sees(term) for term in reader.passing]
            parents = [p for p in network.parents(reader.name) if p != reader.reading.needed]
            for values in product(range(2), repeat=len(parents)):
                known = dict(zip(parents, values, strict=True))
                if any(holds(term, known) for term in terms):
                    assert sum(lookup(network.cpts[reader.name], known)) == pytest.approx(1)


@pytest.mark.parametrize("seed", range(10))
def test_a_condition_in_fewer_words_holds_in_the_same_cases(seed):
    network = random_network(seed, 6, dynamic=True, sensors=1, zeros=0)
    plan = engine.schedule(network)
    for reader in (each for name in plan.order for each in readers_of(network, plan, name)):
        long, short = reader.passing, schedule_words.plainest(network, reader.passing)
        names = sorted({name for term in long for name in term})
        for values in product(*(range(len(network.values(name))) for name in names)):
            known = dict(zip(names, values, strict=True))
            assert any(holds(t, known) for t in long) == any(holds(t, known) for t in short)


def test_the_remark_on_a_graph_leaves_out_what_goes_without_saying(paper):
    network = engine.integrate(paper).network
    [view, *_] = skip_conditions.explain(network, engine.schedule(network), "F").views
    assert view.panels[0].remark == (
        "If (E' = true) or (D' = true) or (C' = false), this tree does not need F'."
    )


def test_trials_that_cannot_explain_what_was_seen_are_played_with_weight_0():
    evidence = read_evidence(sample("turbine"), {"Turning": ["no", "yes", "yes"]}, 3)
    trial = play(evidence, ["Bearing"], Settings(integrate=False))
    assert trial.weights[WITH] == ["0", "0", "0"] and trial.steps[-1].weight == "0"
    assert "no trial fits" in swarm(evidence, ["Bearing"], 0).captions[-1]
