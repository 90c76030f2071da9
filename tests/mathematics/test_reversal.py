import random
from collections import Counter

import numpy as np
import pyagrum
import pytest
from hypothesis import given
from hypothesis import strategies as st

import engine
from engine import Leaf, Network, TsarError, split
from engine.inspection.comparison import largest_change
from engine.reversal.arcs import cost, reversible_arcs
from engine.tables import to_table
from engine.trees import Unreachable, leaf_count, walk
from tests.support.networks import agrum_table, brute_joint, lookup, random_network, sample


def test_the_papers_table_cell_for_cell(paper):
    result = engine.integrate(paper)
    assert [(r.parent, tuple(r.parent_cpt), tuple(r.child_cpt)) for r in result.reversals] == [
        ("A", (30, 20, 256), (13, 10, 128)),
        ("C", (23, 20, 128), (11, 10, 64)),
        ("B", (33, 28, 64), (15, 14, 32)),
        ("D", (72, 72, 128), (36, 36, 64)),
    ]
    assert result.total == (233, 210, 864)


def test_two_nodes_give_bayes_rule():
    network = engine.reverse(sample("bayes"), "Disease", "Test").network
    assert network.cpts["Test"] == pytest.approx((0.0585, 0.9415))
    assert lookup(network.cpts["Disease"], {"Test": 0})[0] == pytest.approx(0.009 / 0.0585)


@pytest.mark.parametrize("simplify", [False, True])
@given(seed=st.integers(0, 10_000), dynamic=st.booleans())
def test_any_sequence_of_reversals_keeps_the_joint(simplify, seed, dynamic):
    network = start = random_network(seed, 3 if dynamic else 5, dynamic=dynamic, zeros=0.3)
    rng = random.Random(seed)
    for _ in range(6):
        if arcs := reversible_arcs(network):
            arc = rng.choice(arcs)
            plain, reversal = (engine.reverse(network, *arc, simplify=s) for s in (False, simplify))
            assert cost(network, *arc) == plain.total
            assert reversal.parent_cpt.leaves <= plain.parent_cpt.leaves
            assert reversal.child_cpt.leaves <= plain.child_cpt.leaves
            network = reversal.network
            for name in arc:  # what a reversal works out without walking its trees
                assert network.leaves([name]) == leaf_count(network.cpts[name])
                assert set(network.parents(name)) == {
                    node.variable
                    for _, node, _ in walk(network.cpts[name])
                    if not isinstance(node, Leaf)
                }
    checked = Network(network.variables, network.cpts, network.initial)
    for one, other in ((start, checked), (start.first_slice, checked.first_slice)):
        assert np.abs(brute_joint(one) - brute_joint(other)).max() < 1e-12


@pytest.mark.parametrize(("name", "count"), [("alarm", 42), ("win95pts", 104)])
def test_every_reversible_arc_agrees_with_pyagrum(corpus, name, count):
    network = engine.load(corpus / f"{name}.bif")
    original = pyagrum.loadBN(str(corpus / f"{name}.bif"))
    arcs = reversible_arcs(network)
    assert len(arcs) == count
    for parent, child in arcs:
        model = pyagrum.BayesNet(original)
        model.reverseArc(parent, child)
        ours = engine.reverse(network, parent, child).network
        shared = [model.variable(node).name() for node in model.parents(child)]
        marginal = agrum_table(model, child, shared)
        # pyAgrum reads single precision, and makes something else of 0/0.
        assert np.allclose(to_table(ours, child, shared), marginal, atol=1e-6)
        theirs = agrum_table(model, parent, [*shared, child])[marginal > 0]
        assert np.allclose(
            to_table(ours, parent, [*shared, child])[marginal > 0], theirs, atol=1e-5
        )


def test_zero_over_zero_keeps_the_prior_and_is_unreachable():
    prior, never = Leaf((0.3, 0.7)), Leaf((1.0, 0.0))
    network = Network(
        {"A": ("a", "b"), "O": ("x", "y")}, {"A": prior, "O": split("A", [never] * 2)}
    )
    possible, impossible = engine.reverse(network, "A", "O").network.cpts["A"].branches
    assert impossible == prior and isinstance(impossible, Unreachable)
    assert not isinstance(possible, Unreachable)
    assert engine.reverse(network, "A", "O", simplify=True).network.parents("A") == ()


@pytest.mark.parametrize(
    ("name", "arc", "message"),
    [
        ("diagnosis", ("Battery", "Lights"), "path Battery -> Starter -> Lights"),
        ("paper", ("A'", "A"), "joins two slices"),
        ("paper", ("O", "A"), "no arc O -> A.*runs A -> O"),
        ("diagnosis", ("Batery", "Lights"), "Unknown variable Batery. Did you mean Battery"),
    ],
)
def test_an_illegal_arc_is_refused_with_the_reason(name, arc, message):
    with pytest.raises(TsarError, match=message):
        engine.reverse(sample(name), *arc)


def test_steps_are_recorded_only_on_request_and_change_nothing(paper):
    silent, recorded = (engine.reverse(paper, "A", "O", record=on) for on in (False, True))
    assert silent.steps == () and silent.network == recorded.network
    assert Counter((step.line, step.operation) for step in recorded.steps) == {
        ("child 1", "copy"): 1,
        ("child 1", "cut"): 1,
        ("child 2", "graft"): 1,
        ("child 2", "mark"): 1,
        ("child 3a", "merge"): 2,
        ("child 3b", "graft"): 5,
        ("child 3c", "evaluate"): 10,
        ("parent 1", "copy"): 1,
        ("parent 2a", "graft"): 5,
        ("parent 2a", "reduce"): 14,
        ("parent 2b", "collapse"): 5,
        ("parent 2c", "label"): 10,
        ("parent 2d", "add"): 10,
        ("parent 2e", "evaluate"): 20,
    }


@given(st.integers(0, 10_000))
def test_recorded_operands_are_the_old_trees_own(seed):
    network = random_network(seed)
    for parent, child in reversible_arcs(network):
        for step in engine.reverse(network, parent, child, record=True).steps:
            if step.line == "child 3c":
                state = {name: min(values) for name, values in step.context.items()}
                prior, likelihoods, marginal, _ = step.evaluation
                assert prior == lookup(network.cpts[parent], state)
                for value, row in enumerate(likelihoods):
                    assert row == lookup(network.cpts[child], state | {parent: value})
                assert marginal == pytest.approx(np.dot(prior, likelihoods))


def test_the_check_of_the_joint_can_fail(paper):
    after = engine.reverse(paper, "A", "O").network
    assert largest_change(paper, after, "A", "O")[0] < 1e-15
    wrong = Network(after.variables, after.cpts | {"A": Leaf((0.5, 0.5))}, after.initial)
    assert largest_change(paper, wrong, "A", "O")[0] > 0.1


@pytest.mark.parametrize(("name", "to_beat"), [("win95pts", 2926), ("andes", 4087)])
def test_simplified_totals_on_real_networks(corpus, name, to_beat):
    network = engine.load(corpus / f"{name}.bif")
    results = [engine.reverse(network, *arc, simplify=True) for arc in reversible_arcs(network)]
    assert sum(result.total.leaves for result in results) < to_beat
    assert max(largest_change(network, r.network, r.parent, r.child)[0] for r in results) < 1e-12


def test_simplifying_a_tree_too_large_for_one_table(monkeypatch):
    monkeypatch.setattr("engine.reversal.simplification.MAX_INDUCED_ROWS", 4)
    for seed in range(20):
        network = random_network(seed, zeros=0.5, depth=4)
        for arc in reversible_arcs(network):
            after = engine.reverse(network, *arc, simplify=True).network
            assert np.abs(brute_joint(after) - brute_joint(network)).max() < 1e-12
