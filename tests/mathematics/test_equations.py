"""Every printed equation is worked out from its own text, and checked against enumeration."""

import re
from decimal import Decimal
from fractions import Fraction
from math import prod
from xml.etree import ElementTree

import numpy as np
import pytest

import engine
from engine.reversal.arcs import reversible_arcs
from engine.reversal.equations import general, leaf_equations
from engine.reversal.inherited_arcs import inherited_arcs, omission, parent_classes
from engine.reversal.leaf_reasons import Observation, leaf_reason
from engine.solving.leaf_derivations import arithmetic
from engine.solving.solver import solve
from engine.tables import fill_table
from engine.trees import Leaf, Unreachable, subtree, walk
from explorer.stepper.frames import Storyboard
from explorer.stepper.quiz import question
from explorer.stepper.reversal import ReversalWalkthrough
from explorer.stepper.solving import Solving
from explorer.viewer.handouts import before_and_after, handout
from tests.support.networks import AWKWARD_NAMES, awkward_network, brute_joint, random_network

TERM = re.compile(r"P\(([^|)]+?)(?: \| ([^)]+))?\)")
EVENT = re.compile(r"(\w+) (?:= (\w+)|∈ \{([^}]+)\})")
NUMBER = r"\(?-?\d[\d,]*(?:\.\d+)?\)?"
SUM = re.compile(rf"({NUMBER}(?: [×+/] {NUMBER})+) ([=≈]) (-?\d[\d,]*(?:\.\d+)?)")


def reversals(seed):
    network = random_network(seed, 5, zeros=0.25, most_values=3)
    return network, [engine.reverse(network, *arc) for arc in reversible_arcs(network)]


def new_leaves(reversal):
    for owner in (reversal.child, reversal.parent):
        for _, node, context in walk(reversal.network.cpts[owner]):
            if isinstance(node, Leaf):
                yield owner, node, context


def value_of(sum_text, read):
    """Of products that are added, and perhaps divided."""
    above, _, below = sum_text.partition(" / ")
    total = sum(prod(map(read, term.split(" × "))) for term in above.split(" + "))
    return total / read(below) if below else total


def check_sums(text):
    """Returns how many there were."""
    found = SUM.findall(text)
    for sum_text, sign, result in found:
        value = value_of(sum_text, lambda number: Fraction(number.strip("()").replace(",", "")))
        stated = Decimal(result.replace(",", ""))
        last_place = Fraction(10) ** min(stated.as_tuple().exponent, stated.adjusted() - 3)
        assert (value == stated) == (sign == "="), text
        assert abs(value - Fraction(stated)) <= last_place / 2, text
    return len(found)


def enumerated(network, joint, term, context=""):
    """A printed term's probability, or None if what it is conditioned on cannot happen."""

    def mass(events):
        part = joint
        for name, one, several in EVENT.findall(events):
            allowed = np.isin(network.values(name), [one, *several.split(", ")])
            part = part * allowed.reshape([-1 if own == name else 1 for own in network.variables])
        return part.sum()

    event, given = TERM.fullmatch(term).groups("")
    given = context if given == "c" else given
    return mass(f"{event}, {given}") / mass(given) if mass(given) else None


@pytest.mark.parametrize("seed", range(12))
def test_every_term_is_the_probability_that_it_names_and_the_numbers_give_the_result(seed):
    network, every = reversals(seed)
    joint = brute_joint(network)
    for reversal in every:
        a, o = reversal.parent, reversal.child
        for owner, leaf, context in new_leaves(reversal):
            if leaf_reason(network, a, o, owner, context).kept or isinstance(leaf, Unreachable):
                continue
            for p, equation in zip(leaf, leaf_equations(network, a, o, context), strict=True):
                assert check_sums(str(equation)) == 1
                assert float(equation.left.number) == pytest.approx(p, rel=6e-4, abs=1e-12)
                for text, term in equation.symbol_tokens():
                    if term and (true := enumerated(network, joint, text)) is not None:
                        assert float(term.number) == pytest.approx(true, rel=6e-4, abs=1e-12)
                    if term and term.path is not None:
                        source = subtree(network.cpts[term.event.name], term.path)
                        place = network.values(term.event.name).index(*term.event.values)
                        assert float(term.number) == pytest.approx(source[place], rel=6e-4)


@pytest.mark.parametrize("seed", range(12))
def test_every_stated_independence_holds_in_the_rows_that_it_counts(seed):
    network, every = reversals(seed)
    joint, names = brute_joint(network), list(network.variables)
    for reversal in every:
        for owner, leaf, context in new_leaves(reversal):
            reason = leaf_reason(network, reversal.parent, reversal.child, owner, context)
            kept = {owner, *context, *reason.ignored}
            table = joint.sum(tuple(i for i, n in enumerate(names) if n not in kept), keepdims=True)
            for name, values in context.items():
                table = table.take(sorted(values), names.index(name))
            rows = np.moveaxis(table, names.index(owner), -1).reshape(-1, len(leaf))
            possible = rows[rows.sum(axis=1) > 0]
            assert len(rows) == reason.rows
            assert np.allclose(possible / possible.sum(axis=1, keepdims=True), leaf)
            assert {n for own in reason.observations.values() for n in own} == {*reason.ignored}
            old = [node for _, node, _ in walk(network.cpts[owner])]
            assert not reason.kept or leaf in old


def test_the_papers_own_examples_of_its_five_observations(paper):
    def observations(owner, **values):
        context = {n.replace("_", "'"): frozenset({int(not v)}) for n, v in values.items()}
        return leaf_reason(paper, "A", "O", owner, context).observations

    assert parent_classes(paper, "A", "O") == (("A'", "B'", "C'", "D'"), (), ("B", "C", "D"))
    assert list(observations("O", D=True)) == [1]
    assert observations("O", D=False, B=False, A_=True, C=True) == {2: ("B'", "C'", "D'")}
    marked = observations("A", A_=True, D=False, B=False, C=True, O=True)
    assert marked == {4: ("B'", "C'", "D'")}
    assert list(observations("A", A_=True, D=True)) == [Observation.TERMS_CANCEL]


@pytest.mark.parametrize("seed", range(12))
def test_the_error_of_leaving_out_an_arc_is_the_largest_in_the_tables(seed):
    network, every = reversals(seed)
    sizes = {name: len(values) for name, values in network.variables.items()}
    for reversal in every:
        ends, names = (reversal.parent, reversal.child), list(sizes)

        def factor(name, cpts=reversal.network.cpts, names=names):
            others = {other: size for other, size in sizes.items() if other != name}
            return np.moveaxis(fill_table(cpts[name], others, sizes[name]), -1, names.index(name))

        of_parent, of_child = map(factor, ends)
        for tail, heir in inherited_arcs(reversal):
            assert tail not in network.parents(heir)
            axis, reached = names.index(tail), of_child > 0
            if heir == reversal.child:
                wrong = of_parent * of_child.mean(axis, keepdims=True)
            else:
                count = reached.sum(axis, keepdims=True).clip(min=1)
                wrong = of_child * (of_parent * reached).sum(axis, keepdims=True) / count
            largest = abs(wrong - of_parent * of_child).max()
            assert omission(reversal, (tail, heir)).error == pytest.approx(largest, abs=1e-12)


@pytest.mark.parametrize("seed", range(3))
def test_the_sums_on_cards_in_questions_and_in_solving_give_their_results(seed):
    network, every = reversals(seed)
    joint, checked = brute_joint(network), 0
    for reversal in every[:3]:
        board = Storyboard.of(reversal)
        for index, frame in enumerate(board.frames["steps"]):
            checked += check_sums((question(board, frame) or {"why": ""})["why"])
            for card in ReversalWalkthrough(board).slide("steps", index, {}).cards.values():
                for line in card["sums"]:
                    text = " ".join(t if isinstance(t, str) else t[0] for t in line["tokens"])
                    checked += check_sums(text)
                    true = enumerated(network, joint, line["tokens"][0][0], card["context"])
                    assert true is None or float(text.split()[-1]) == pytest.approx(true, rel=6e-4)
    moves = [
        *Solving.of_practice(2 * seed + 1).automatic,
        *solve(network, {"V4": "v0"}, query="V0").moves,
    ]
    for move in moves:
        for name, tree in move.new.items():
            for path in (path for path, node, _ in walk(tree) if isinstance(node, Leaf)):
                checked += check_sums("; ".join(arithmetic(move, name, path).lines))
    assert checked > 30


def test_the_papers_inherited_arcs_are_each_compared_in_every_context(paper):
    board = Storyboard.of(engine.reverse(paper, "A", "O"))
    verdicts = [each["verdict"] for each in ReversalWalkthrough(board).slide("steps", 12, {}).extra]
    assert len(verdicts) == 7 and all("is wrong, by up to" in verdict for verdict in verdicts)


def test_a_small_denominator_gets_the_digits_that_the_result_needs():
    cpts = {
        "Quake": Leaf((0.002, 0.998)),
        "Alarm": engine.split("Quake", [Leaf((0.29, 0.71)), Leaf((0.001, 0.999))]),
    }
    network = engine.Network(dict.fromkeys(cpts, ("on", "off")), cpts)
    first, _ = leaf_equations(network, "Quake", "Alarm", {"Alarm": frozenset({0})})
    assert first.brief == "P(Quake = on | Alarm = on) = 0.29 × 0.002 / 0.001578 ≈ 0.3676"
    assert first.latex.endswith(r"= \frac{0.29 \times 0.002}{0.001578} \approx 0.3676")
    assert general(2, "a_b", "O'").latex == (
        r"P(\text{a\_b} \mid O', x, y, z) = "
        r"\frac{P(O' \mid \text{a\_b}, y, z)\,P(\text{a\_b} \mid x, y)}{P(O' \mid x, y, z)}"
    )


def test_the_figure_and_the_handout_hold_the_whole_reversal_with_names_as_text(paper):
    page = handout(Storyboard.of(engine.reverse(paper, "A", "O")))
    assert page.count("<section>") == 13 and check_sums(re.sub("<[^>]+>", "", page)) >= 2
    a, o = AWKWARD_NAMES[:2]
    board = Storyboard.of(engine.reverse(awkward_network(), a, o))
    assert "<b>x</b>" not in handout(board)
    figure = ElementTree.fromstring(before_and_after(board))
    texts = {node.text for node in figure.iterfind(".//{*}text")}
    assert {f"{age} tree of {name}" for age in ("Old", "New") for name in (a, o)} <= texts
    assert float(figure.get("width")) / float(figure.get("height")) == pytest.approx(16 / 9, 0.01)
