import json
from dataclasses import replace

import numpy as np
import pyagrum
import pytest

import engine
from engine import prune
from engine.evidence import read_evidence
from engine.inspection import pruning_effects
from engine.learning import context_probabilities, smaller_trees
from engine.learning.most_changed_leaves import changed_leaves
from engine.learning.pruning import Curve
from engine.policies import with_policy
from engine.trees import Leaf, split
from tests.support.networks import brute_joint, brute_table, random_network


def divergence(old, new, slices=1):
    """Per slice, by enumeration of the joint states."""

    def by_state(p, q):
        return (p * np.log(np.where(p > 0, p, 1) / np.where(p > 0, q, 1))).sum(axis=-1)

    belief = brute_joint(old.first_slice).ravel()
    total = by_state(belief, brute_joint(new.first_slice).ravel())
    if old.dynamic:
        p, q = (brute_joint(each).reshape(len(belief), -1) for each in (old, new))
        for _ in range(slices - 1):
            total, belief = total + belief @ by_state(p, q), belief @ p
    return total / slices


def keeps_what_was_possible(old, new):
    tables = ((brute_table(each, n, old.parents(n)) for each in (old, new)) for n in old.variables)
    return all((after[before > 0] > 0).all() for before, after in tables)


@pytest.mark.parametrize("seed", range(24))
def test_the_loss_equals_enumeration_and_stays_within_its_limit(seed, monkeypatch):
    if seed % 4 == 3:
        monkeypatch.setattr(smaller_trees, "MAX_REGROWN_ROWS", 4)
    dynamic = seed % 3 == 0
    network = random_network(seed, 3 if dynamic else 6, dynamic=dynamic, zeros=0.3)
    if dynamic and not any(map(network.is_previous, network.parents("V2"))):
        network = replace(network, initial={n: network.initial[n] for n in ("V0", "V1")})
    slices = 4 if dynamic else 1
    curve = Curve(network, slices=slices)
    for limit in (0, 0.02, 0.3):
        result = curve.within(limit)
        new = replace(result.network)  # which checks it
        assert result.loss == pytest.approx(divergence(network, new, slices), abs=1e-11)
        assert result.loss <= limit + 1e-12 and result.standard_error is None
        assert result.trees["loss"].sum() == pytest.approx(result.loss)
        assert all(new.leaves([name]) <= network.leaves([name]) for name in new.variables)
        assert all(new.declared_parents(n) == network.parents(n) for n in new.variables)
        assert keeps_what_was_possible(network, new)
        assert changed_leaves(curve, new, 999)["loss"].sum() == pytest.approx(result.loss, abs=1e-9)


def test_each_point_of_the_curve_is_a_network_of_that_size_and_loss():
    network = random_network(5, 6)
    curve = Curve(network)
    assert curve.at(0).network == network
    assert curve.points["leaves"].iloc[-1] == 6 and (curve.points["leaves"].diff() < 0)[1:].all()
    for point, leaves, loss, _ in curve.points.itertuples():
        assert (curve.at(point).leaves, curve.at(point).loss) == (leaves, pytest.approx(loss))


def test_a_small_tree_is_found_in_a_table_whose_rows_all_differ():
    noise = iter(np.random.default_rng(0).normal(0, 0.002, 8))

    def by_c():
        return split("C", [Leaf((q := p + next(noise), 1 - q)) for p in (0.2, 0.9)])

    table = split("A", [split("B", [by_c(), by_c()]) for _ in range(2)])
    network = engine.Network(
        dict.fromkeys("ABCX", ("y", "n")), dict.fromkeys("ABC", Leaf((0.5, 0.5))) | {"X": table}
    )
    result = prune(network, 0.001, only="X")
    assert result.network.parents("X") == ("C",) and result.leaves == 5
    assert result.unused_arcs == [("A", "X"), ("B", "X")]
    costs = [pruning_effects.reversal_cost(each).leaves for each in (network, result.network)]
    assert costs[1] == 3 < costs[0]
    evidence = read_evidence(network, {"X": "y"})
    [top, *_] = pruning_effects.answers_moved(evidence, result.network).itertuples()
    old, new = (engine.exact(n, {"X": "y"}, interest=[*"ABC"]) for n in (network, result.network))
    assert top.change == pytest.approx((old.estimates - new.estimates).abs().max().max())
    assert 0 < max(pruning_effects.typical_moves(network, result.network)) < 0.02
    draws = [pruning_effects.draws_per_trial(n, evidence, ["C"]) for n in (network, result.network)]
    assert draws[1] < draws[0]


def test_what_the_policy_never_does_is_kept_for_other_policies():
    network = engine.Network(
        {"Work": ("run", "mend"), "Machine": ("good", "worn")},
        {"Work": Leaf((1.0, 0.0)), "Machine": split("Work", [Leaf((0.0, 1.0)), Leaf((0.9, 0.1))])},
        decisions=("Work",),
        rewards={"Output": split("Machine", [Leaf((10.0,)), Leaf((9.99,))])},
    )
    assert prune(network, 0.01).network == network
    flat = prune(network, 10)
    assert flat.leaves == 2 and flat.network.rewards == network.rewards
    assert flat.loss == pytest.approx(divergence(network, flat.network))
    at_random = divergence(*(with_policy(each, "random") for each in (network, flat.network)))
    assert f"{at_random:.3g} nats" in flat.notes[0]
    with pytest.raises(engine.TsarError, match="Work is a decision"):
        prune(network, 0.01, only=["Work"])


@pytest.mark.parametrize("dynamic", [False, True])
def test_without_exact_inference_the_loss_is_estimated_and_says_so(dynamic, monkeypatch):
    monkeypatch.setattr(context_probabilities, "MAX_WORK", 0)
    monkeypatch.setattr(context_probabilities, "_MOST_CASES", 8000)
    network, slices = random_network(7, 3 if dynamic else 6, dynamic=dynamic), 1 + 3 * dynamic
    result = prune(network, 0.08, slices=slices)
    truth = divergence(network, result.network, slices)
    assert 0 < truth < 0.08 and abs(result.loss - truth) < 4 * result.standard_error
    assert "estimated" in result.notes[0] and keeps_what_was_possible(network, result.network)


@pytest.mark.parametrize("loss", [-1, float("nan"), "0.1", None, True])
def test_a_loss_that_is_no_amount_is_refused(loss):
    with pytest.raises(engine.TsarError, match="The loss cannot be"):
        prune(random_network(0), loss)


def test_the_command_writes_the_network_whose_loss_it_reports(tsar, corpus, tmp_path):
    path = tmp_path / "small.yaml"
    code, out, _ = tsar("prune", corpus / "asia.bif", "--loss", 0.01, "-o", path, "--json")
    old, new, result = engine.load(corpus / "asia.bif"), engine.load(path), json.loads(out)
    assert (code, result["leaves_before"], result["leaves"]) == (0, old.leaves(), new.leaves())
    models = [engine.to_pyagrum(each) for each in (old, new)]  # pyAgrum does not keep them alive
    distance = pyagrum.ExactBNdistance(*models).compute()
    assert result["loss"] == pytest.approx(distance["klPQ"] * np.log(2), rel=1e-5)
    assert new.declared_parents("tub") == ("asia",) and ["asia", "tub"] in result["unused_arcs"]
