"""Shachter's moves, made one at a time and in any order."""

import os
import random

import pytest
from pytest import approx

import engine
from engine.errors import LimitError, TsarError
from engine.policies import under
from engine.solving.leaf_derivations import arithmetic
from engine.solving.move_preconditions import Choice, Kind, move_on, refusal
from engine.solving.moves import apply
from engine.solving.practice import practice
from engine.solving.shachter import hint, solving
from engine.solving.solver import start
from engine.trees import Leaf, walk
from tests.support.diagrams import enumerated, legal_moves, named, random_diagram, random_evidence
from tests.support.networks import brute_joint, random_network, sample

SEEDS = int(os.environ.get("TSAR_SEEDS", "20"))


def wander(diagram, seed):
    """A few legal moves at random, and then the automatic order from wherever they led."""
    rng = random.Random(seed)
    for _ in range(seed % 9):
        if not diagram.solved:
            yield (move := apply(diagram, rng.choice(legal_moves(diagram))))
            diagram = move.after
    yield from solving(diagram)


def posterior(diagram):
    network = diagram.network
    joint = brute_joint(network)
    for axis, name in enumerate(network.variables):
        if name in diagram.evidence:
            others = [v for v in range(joint.shape[axis]) if v != diagram.evidence[name]]
            joint[(slice(None),) * axis + (others,)] = 0
    own = list(network.variables).index(diagram.query)
    return joint.sum(axis=tuple(a for a in range(joint.ndim) if a != own)) / joint.sum()


def check_the_record(move):
    assert move.title and move.reason and move.leaves <= move.rows
    for name, tree in move.new.items():
        for path in (path for path, node, _ in walk(tree) if isinstance(node, Leaf)):
            is_worked_out = "probability 0" not in arithmetic(move, name, path).lines[0]
            # An observation can rule a case out, though the leaf was copied and never computed.
            assert is_worked_out or (move.variables[-1] in move.before.observed)
    if move.kind == Kind.REVERSE:
        assert engine.reverse(move.before.network, *move.variables, record=True).steps


@pytest.mark.parametrize("seed", range(SEEDS))
def test_no_move_changes_the_answer_to_a_query(seed):
    network = random_network(seed, 6)
    diagram = start(network, named(random_evidence(network, seed)), query=f"V{seed % 6}")
    right = posterior(diagram)
    for move in wander(diagram, seed):
        assert posterior(move.after) == approx(right, abs=1e-9)
        check_the_record(move)
    assert move.after.posterior == approx(right, abs=1e-9)


@pytest.mark.parametrize("seed", range(SEEDS))
def test_no_move_changes_the_best_value(seed):
    network = random_diagram(seed)
    evidence = random_evidence(network, seed)
    right = enumerated(network, evidence)
    for move in wander(start(network, named(evidence)), seed):
        if move.after.variables:
            assert enumerated(move.after.network, move.after.evidence) == approx(right, abs=1e-9)
        check_the_record(move)
    assert move.after.value == approx(right, abs=1e-9) and hint(move.after) is None
    earned = engine.evaluate(under(network, move.after.policy), named(evidence), exact=True)
    assert earned.value == approx(right, abs=1e-9)


@pytest.mark.parametrize(
    ("kind", "names", "said"),
    [
        ("expect", ["Blight"], "Reverse Blight → Result first"),
        ("maximise", ["Spray"], "depend on Blight, which Spray does not know"),
        ("maximise", ["Test"], "Settle Spray first"),
        ("remove", ["Result"], "known when Spray is decided"),
        ("expect", ["Spray"], "chosen"),
        ("maximise", ["Blight"], "left to chance"),
        ("reverse", ["Result", "Spray"], "says what is known"),
        ("reverse", ["Test", "Result"], "its own outcome"),
        ("reverse", ["Result", "Blight"], "no arc"),
        ("remove", ["Fee"], "is a reward"),
        ("observe", ["Spring"], "says nothing of Spring"),
        ("remove", ["Blite"], "Did you mean Blight"),
        ("reverse", ["Blight"], "on two"),
        ("jump", ["Blight"], "A move is one of"),
    ],
)
def test_a_move_that_is_not_allowed_says_why(kind, names, said):
    with pytest.raises(TsarError, match=said):
        apply(start(sample("orchard")), Choice(kind, tuple(names)))


def test_a_reversal_may_not_close_a_cycle_or_pass_its_budget():
    car = start(sample("diagnosis"), query="Battery")
    why = refusal(car, Choice(Kind.REVERSE, ("Battery", "Lights")))
    assert "Battery → Starter → Lights → Battery" in why
    assert why.endswith("Reverse Battery → Starter first.")
    with pytest.raises(LimitError, match="more than 2 leaves"):
        apply(car, Choice(Kind.REVERSE, ("Starter", "Lights")), budget=2)


def test_the_reason_and_the_arithmetic_of_a_reversal():
    move = apply(start(sample("orchard"), {"Spring": "wet"}), Choice("observe", ("Spring",)))
    move = apply(move.after, Choice("reverse", ("Blight", "Result")))
    assert "When Spray is decided, Result is known but Blight is not" in move.reason
    assert arithmetic(move, "Blight", (0, 0)).lines[:2] == (
        "P(Result = positive | Test = yes) = 0.9 × 0.6 + 0.2 × 0.4 = 0.62",
        "P(Blight = present | Result = positive, Test = yes) = 0.9 × 0.6 / 0.62 ≈ 0.871",
    )
    assert move_on(move.after, "Blight") == Choice("expect", ("Blight",))


@pytest.mark.parametrize("seed", range(10))
def test_a_practice_problem_is_seeded_and_needs_a_reversal(seed):
    problem = practice(seed)
    assert problem.network == practice(seed).network != practice(seed + 10).network
    assert (problem.query is None) == bool(seed % 2)
    diagram = problem.diagram
    while others := [choice for choice in legal_moves(diagram) if choice.kind != Kind.REVERSE]:
        diagram = apply(diagram, others[0]).after
    assert not diagram.solved
