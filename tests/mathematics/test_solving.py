"""Queries and static decisions, against enumeration, pyAgrum and published values."""

import os
import random
from dataclasses import replace

import pytest
from pytest import approx

import engine
from engine import Leaf, Network, TsarError, split
from engine.entry.solving import solve
from engine.formats.native.policy import parse_policy
from engine.formats.native.writer import write_policy
from engine.solving.answers import Method
from engine.trees import leaf_count, leaf_for
from tests.support.diagrams import (
    agrum_diagram,
    enumerated,
    named,
    random_diagram,
    random_evidence,
)
from tests.support.networks import random_network, sample

SEEDS = int(os.environ.get("TSAR_SEEDS", "30"))


def exactly(network, observations, query, **options):
    return (
        engine.exact(network, observations, interest=[query], **options).estimates.iloc[-1].values
    )


@pytest.mark.parametrize("seed", range(SEEDS))
def test_the_best_value_is_enumerations_and_the_written_policy_earns_it(seed):
    network = random_diagram(seed)
    evidence = random_evidence(network, seed)
    right = enumerated(network, evidence)
    for steps in (True, False):
        best = solve(network, named(evidence), steps=steps)
        assert best.method == (Method.MOVES if steps else Method.INFERENCE)
        assert best.value == best.policy_value == approx(right, abs=1e-9)
        following = parse_policy(network, write_policy(best.network)).network
        earned = engine.evaluate(following, named(evidence), exact=True)
        assert earned.value == approx(right, abs=1e-9)
    for decision, values in best.actions.items():
        assert decision == next(name for name in network.decisions if name not in evidence)
        each = [enumerated(network, evidence | {decision: a}) for a in range(len(values))]
        assert list(values.values()) == approx(each, abs=1e-9)
    for name, worth in best.information.items():
        assert worth == approx(enumerated(network, evidence, [name]) - right, abs=1e-9)


def test_the_best_value_is_pyagrums():
    """On about 1 diagram in 100 pyAgrum settles for less, and enumeration decides."""
    import pyagrum

    disputed = 0
    for seed in range(SEEDS):
        network = random_diagram(seed, chance=6)
        inference = pyagrum.ShaferShenoyLIMIDInference(agrum_diagram(network))
        inference.makeInference()
        ours, theirs = solve(network).value, inference.MEU()["mean"]
        if ours != approx(theirs, abs=1e-9):
            assert theirs < ours == approx(enumerated(network), abs=1e-9)
            disputed += 1
    assert disputed <= 1 + SEEDS // 50


@pytest.mark.parametrize("seed", range(SEEDS))
def test_a_query_equals_exact_inference(seed):
    network = random_network(seed, 8)
    seen, query = named(random_evidence(network, seed)), f"V{seed % 8}"
    found = solve(network, seen, query=query)
    assert found.method == Method.MOVES
    assert found.posterior.values == approx(exactly(network, seen, query), abs=1e-9)


@pytest.mark.parametrize("name", ["asia", "alarm", "child", "hepar2", "win95pts"])
def test_queries_on_public_networks_are_answered_by_moves(corpus, name):
    network, rng = engine.load(corpus / f"{name}.bif"), random.Random(name)
    truth, _ = engine.generate(network, 1, sensors=network.variables, seed=1)
    for _ in range(3):
        query, *observed = rng.sample(list(network.variables), 6)
        seen = truth[observed]
        found = solve(network, seen, query=query)
        assert found.method == Method.MOVES
        assert found.posterior.values == approx(exactly(network, seen, query), abs=1e-9)


def test_soft_evidence_counts_in_a_query_and_in_a_decision():
    orchard, soft = sample("orchard"), {"Spring=wet": 3, "Spring=dry": 1}
    found = solve(orchard, soft, query="Blight").posterior
    assert found["present"] == approx(2 / 3 * 0.6 + 1 / 3 * 0.1)
    likelier = replace(orchard, cpts=orchard.cpts | {"Spring": Leaf((2 / 3, 1 / 3))})
    for steps in (True, False):
        best = solve(orchard, soft, steps=steps)
        assert best.value == approx(enumerated(likelier))
        assert engine.evaluate(best.network, soft, exact=True).value == approx(best.value)


def test_past_the_budget_the_answer_comes_from_exact_inference():
    bakery, orchard = sample("bakery"), sample("orchard")
    query, best = solve(bakery, {"Loaf": "flat"}, query="Yeast", budget=3), solve(orchard, budget=3)
    assert query.posterior.values == approx(exactly(bakery, {"Loaf": "flat"}, "Yeast"))
    assert best.value == approx(87.4)
    for solution in (query, best):
        assert solution.method == Method.INFERENCE and not solution.moves
        assert "too large to show" in solution.notes[-1]


def test_a_reward_too_wide_for_a_table_is_solved_on_trees():
    coins, reward = [f"C{i}" for i in range(40)], Leaf((2.0**40,))
    for coin in coins:
        reward = split(coin, [reward, Leaf((0.0,))])
    network = Network(
        dict.fromkeys([*coins, "Bet"], ("yes", "no")),
        dict.fromkeys([*coins, "Bet"], Leaf((0.5, 0.5))),
        decisions=("Bet",),
        rewards={"Prize": split("Bet", [reward, Leaf((0.75,))])},
    )
    assert solve(network, steps=False).actions == {"Bet": {"yes": 1, "no": 0.75}}


def test_what_a_decision_knows_but_does_not_need_makes_no_table():
    orchard, signs = sample("orchard"), [f"S{i}" for i in range(40)]
    noisy = split("Noise", [Leaf((0.9, 0.1)), Leaf((0.2, 0.8))])
    network = replace(
        orchard,
        variables=orchard.variables | dict.fromkeys(["Noise", *signs], ("yes", "no")),
        cpts=orchard.cpts | {"Noise": Leaf((0.5, 0.5))} | dict.fromkeys(signs, noisy),
        declared_arcs={"Test": tuple(signs), "Spray": ("Result",)},
    )
    best = solve(network, steps=False)
    assert best.value == approx(87.4) and leaf_count(best.policy["Spray"]) <= 3


def test_the_well(cases):
    well = engine.load(cases / "drill.xdsl", policy="random")
    best = solve(well)
    assert best.actions == {"Survey": approx({"yes": 23.8, "no": 4})}
    assert best.information == approx({"Water": 16.2})
    assert [leaf_for(best.policy["Dig"], {"Survey": 0, "Report": r})[0] for r in (0, 1)] == [1, 0]
    assert solve(well, {"Water": "yes"}).value == approx(100)


def test_real_influence_diagrams(wild):
    oil = solve(engine.load(wild / "oil_wildcatter.net", policy="random"))
    assert oil.actions == {"Test": approx({"yes": 22.5, "no": 20})}
    assert oil.information == approx({"Oil": 32.5})
    assert solve(engine.load(wild / "decide_test.pgmx", policy="random")).value == approx(9.3289)
    assert solve(engine.load(wild / "pinball.xdsl", policy="random")).value == approx(276.25)


def test_notes_name_the_order_taken_and_the_arcs_of_memory():
    unordered = replace(sample("orchard"), declared_arcs={"Test": ("Spring",), "Spray": ()})
    order, memory = solve(unordered).notes
    assert "taken to be Test and Spray" in order
    assert "Spring → Spray and Test → Spray" in memory


@pytest.mark.parametrize(
    ("name", "seen", "options", "said"),
    [
        ("orchard", {"Result": "positive"}, {}, "depends on the decision Test"),
        ("orchard", {"Test": "no", "Result": "positive"}, {}, "impossible"),
        ("bakery", {"Yeast": "dead", "Dough": "risen"}, {"query": "Oven"}, "impossible"),
        ("bakery", None, {}, "no decision"),
        ("bakery", None, {"query": "Yest"}, "Did you mean Yeast"),
        ("orchard", None, {"budget": 0}, "budget"),
        ("orchard", None, {"slices": 2}, "static"),
    ],
)
def test_bad_questions_are_refused(name, seen, options, said):
    for steps in (True, False):
        with pytest.raises(TsarError, match=said):
            solve(sample(name), seen, steps=steps, **options)


def test_unlike_criteria_need_rates():
    network = replace(sample("orchard"), criteria={"Fee": "cost", "Harvest": "crop"})
    with pytest.raises(TsarError, match="`rates`"):
        solve(network)
    assert solve(network, rates={"cost": 10, "crop": 1}).actions["Test"]["yes"] == approx(69.4)


@pytest.mark.parametrize("name", ["orchard", "turbine"])
def test_progress_rises_to_1_and_can_stop_the_work(name):
    shares = []
    solve(sample(name), progress=shares.append)
    assert len(shares) > 5 and shares == sorted(shares) and shares[-1] == 1
    with pytest.raises(ZeroDivisionError):
        solve(sample(name), progress=lambda share: 1 / 0)
