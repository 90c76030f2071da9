"""Dynamic models, against a search of every history and published values."""

import os
from dataclasses import replace

import pytest
from pytest import approx

import engine
from engine import Leaf, Network, TsarError, split
from engine.entry.solving import solve
from engine.errors import LimitError
from engine.formats.native.policy import parse_policy
from engine.formats.native.writer import write_policy
from engine.solving.answers import Method, action_values
from engine.solving.solver import start
from tests.support.diagrams import random_process, searched
from tests.support.networks import random_network, random_observations, sample

SEEDS = int(os.environ.get("TSAR_SEEDS", "12"))


def earned(network, best, observations=None, slices=None):
    following = parse_policy(network, write_policy(best.network)).network
    return engine.evaluate(following, observations, slices=slices, exact=True).value


@pytest.mark.parametrize("hidden", [False, True])
@pytest.mark.parametrize("seed", range(SEEDS))
def test_the_best_value_is_that_of_searching_every_history(seed, hidden):
    network, slices = random_process(seed, hidden), 1 + seed % (4 if hidden else 3)
    best = solve(network, slices=slices)
    assert best.value == approx(searched(network, slices, "S" if hidden else "AB"), abs=1e-9)
    assert best.policy_value == approx(earned(network, best, slices=slices), abs=1e-9)
    assert best.policy_value <= best.value
    if best.moves:
        assert best.moves[-1].after.value == approx(best.value, abs=1e-9)
    unrolled = action_values(start(network, slices=slices), "D [0]")
    assert best.actions == {"D": approx(unrolled, abs=1e-9)}


@pytest.mark.parametrize("hidden", [False, True])
@pytest.mark.parametrize("seed", range(SEEDS))
def test_the_value_after_a_past_is_the_one_that_evaluate_gives(seed, hidden):
    network = random_process(seed, hidden)
    past = engine.generate(network, 2, sensors=["S" if hidden else "A"], seed=seed)[1]
    past = past[["S" if hidden else "A", "D"]]
    best = solve(network, past, slices=3)
    assert best.policy_value == approx(earned(network, best, past, 3), abs=1e-9)
    assert best.value == approx(best.moves[-1].after.value, abs=1e-9)


def test_an_open_decision_among_the_observations_starts_the_count():
    turbine = sample("turbine")
    best = solve(turbine, {"Wind": ["gale", "calm"]}, slices=3)
    assert best.outlook.counted == range(3) and "count from slice 0" in best.notes[0]
    seen = solve(replace(turbine, sensors=()), {"Wind": ["gale", "calm"]}, slices=3)
    assert seen.method == Method.INDUCTION
    assert seen.value == approx(seen.moves[-1].after.value)
    with pytest.raises(TsarError, match="Alarm at slice 1 depends on the decision Work at slice 0"):
        solve(turbine, {"Alarm": ["quiet", "ringing"]})


def test_a_long_hidden_state_gives_the_value_with_everything_seen_as_a_bound():
    turbine = sample("turbine")
    best = solve(turbine)
    assert best.method == Method.BOUND and best.value is best.policy_value is None
    assert best.bound == approx(solve(replace(turbine, sensors=())).value)
    assert best.bound > engine.evaluate(turbine, exact=True).value
    assert "do not see" in best.notes[-1] and not best.policy and not best.information


def test_a_choice_made_once_is_solved_though_the_state_is_hidden(cases):
    network = engine.load(cases / "genie_one_off_cost.xdsl", policy="random")
    best = solve(network, slices=5)
    assert best.actions == {"Buy": approx({"sturdy": 44, "cheap": 32.616}, abs=1e-3)}
    assert best.value == best.policy_value == approx(earned(network, best, slices=5))


def test_one_tree_does_not_put_off_what_must_be_done_once():
    no, yes, nothing = Leaf((1.0, 0.0)), Leaf((0.0, 1.0)), Leaf((0.0,))
    network = Network(
        {"Done": ("no", "yes"), "Act": ("wait", "go")},
        {"Done": split("Act'", [split("Done'", [no, yes]), yes]), "Act": no},
        {"Done": no},
        decisions=("Act",),
        rewards={"Prize": split("Done", [nothing, Leaf((1.0,))])},
        terminal=("Prize",),
    )
    assert solve(network).policy_value == 1


@pytest.mark.parametrize("seed", range(4))
def test_a_query_is_about_the_last_slice(seed):
    network = random_network(seed, 4, dynamic=True, sensors=1)
    for slices, method in ((3, Method.MOVES), (40, Method.INFERENCE)):
        seen = random_observations(network, slices, seed)
        found = solve(network, seen, query="V0")
        right = engine.exact(network, seen, interest=["V0"]).estimates.iloc[-1].values
        assert found.method == method and found.posterior.values == approx(right, abs=1e-9)


@pytest.mark.parametrize(
    ("name", "value", "states"),
    [
        ("public/sysadmin", 342.680464, 1024),
        ("wild/navigation", -9.566935, 13),
        ("wild/crossing_traffic", -4.428571, 80),
    ],
)
def test_the_competition_models(corpus, wild, name, value, states):
    folder = corpus if name.startswith("public") else wild
    network = engine.load(folder / f"{name.split('/')[1]}_inst_mdp__1.spudd", policy="random")
    best = solve(network)
    assert best.value == approx(value, abs=1e-6) and best.states == states
    assert best.policy_value == approx(value, rel=0.02)
    sampled = engine.evaluate(best.network, trials=2000)
    assert abs(sampled.value - best.policy_value) < 4 * sampled.standard_error


def test_too_many_states_are_refused_with_their_number():
    lamps = [f"L{i}" for i in range(30)]
    flicker = {n: split(f"{n}'", [Leaf((0.9, 0.1)), Leaf((0.2, 0.8))]) for n in lamps}
    network = Network(
        dict.fromkeys([*lamps, "Bet"], ("on", "off")),
        flicker | {"Bet": Leaf((1.0, 0.0))},
        dict.fromkeys(lamps, Leaf((0.5, 0.5))),
        decisions=("Bet",),
        rewards={
            f"R{n}": split("Bet", [split(n, [Leaf((1.0,)), Leaf((-1.0,))]), Leaf((0.0,))])
            for n in lamps
        },
        horizon=1000,
    )
    with pytest.raises(LimitError, match="1,073,741,824 states"):
        solve(network)


@pytest.mark.parametrize("exact", [True, False])
def test_a_reward_that_looks_back_only_under_an_action_never_taken_starts_in_slice_1(exact):
    one, run = Leaf((1.0,)), Leaf((1.0, 0.0))
    network = Network(
        {"Work": ("run", "mend")},
        {"Work": run},
        {},
        decisions=("Work",),
        rewards={"Pay": split("Work", [one, split("Work'", [Leaf((0.0,)), one])])},
    )
    assert engine.evaluate(network, slices=3, exact=exact, trials=10).value == 2
    assert solve(network, slices=3).value == 2


def test_a_tree_for_later_slices_is_kept_from_a_slice_0_that_could_not_follow_it():
    coin, win, lose = Leaf((0.5, 0.5)), Leaf((1.0,)), Leaf((0.0,))
    network = Network(
        dict.fromkeys(["Sign", "Call"], ("heads", "tails")),
        {"Sign": coin, "Call": coin},
        {"Sign": split("Call", [coin, Leaf((0.1, 0.9))])},
        decisions=("Call",),
        rewards={"Won": split("Sign", [split("Call", [win, lose]), split("Call", [lose, win])])},
    )
    past = {"Call": ["heads"]}
    assert earned(network, solve(network, past, slices=2), past, 2) == approx(2)
