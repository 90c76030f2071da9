"""Problems on simulation: a trial's weight, a sample graph, and a skip condition."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import product
from random import Random

from engine import words
from engine.names import PRIME
from engine.network import Network
from engine.relevance.sample_graphs import sample_graph
from engine.relevance.schedule import schedule
from engine.reversal.integration import integrate
from engine.trees import Tree, leaf_count, leaf_for, split, tested
from explorer.homework.answers import Question, in_words
from explorer.homework.conditions import cases_of, shortest_terms, written
from explorer.homework.exercise import Exercise, Setup, ShownTree
from explorer.homework.variants import in_tenths, relettered, renumbered, yes_or_no
from explorer.stepper.problems import random_tree

# Two hidden variables, and their sensor.
_CASTS = (
    ("Rain", "Wind", "Coat"),
    ("Leak", "Frost", "Damp"),
    ("Fault", "Heat", "Alarm"),
    ("Jam", "Snow", "Late"),
)
_LEAST_CHANGE = 0.03  # of the weight, so that one answer does not pass for both
_GRAPH_LEAVES = 8
_PRIMES = "A primed name means that variable in the previous slice."


def draw_trial(number: int) -> Setup:
    rng = Random(number)
    first, second, sensor = _CASTS[number % len(_CASTS)]
    low, middle, high = map(in_tenths, (1, 5, 9))
    cpts = {
        first: split(first + PRIME, [high, low]),
        second: split(
            second + PRIME, [high, split(rng.choice([first, first + PRIME]), [middle, low])]
        ),
        sensor: split(first, [high, split(second, [middle, low])]),
    }
    return vary_trial(Setup(yes_or_no(cpts, dynamic=True), (first, second, sensor)), rng)


def vary_trial(setup: Setup, rng: Random) -> Setup:
    first, second, _ = setup.about
    while True:
        values = {name: rng.randrange(2) for name in (first + PRIME, second + PRIME, *setup.about)}
        variant = replace(renumbered(setup, rng), values=values)
        after = sum(a * b * c for a, b, c in _terms(variant))
        if abs(after - _weight(variant.network, variant)) >= _LEAST_CHANGE:
            return variant


def weight(setup: Setup) -> Exercise:
    network, (first, second, sensor) = setup.network, setup.about

    def stated(*names: str) -> list[str]:
        return [f"{name} = {network.values(name)[setup.values[name]]}" for name in names]

    [seen], drawn, earlier = (
        stated(sensor),
        stated(first, second),
        stated(*_primed([first, second])),
    )
    before, after = _weight(network, setup), _weight(integrate(network, [sensor]).network, setup)
    terms = " + ".join(" × ".join(map(in_words, term)) for term in _terms(setup))
    questions = (
        Question(
            "weight-before",
            "By what does likelihood weighting multiply the trial's weight in this slice?",
            "number",
            before,
            f"The factor is the probability of what was seen, given what was drawn: "
            f"P({seen} | {', '.join(drawn)}) = {in_words(before)}.",
            tolerance=0.005,
        ),
        Question(
            "weight-after",
            f"The evidence is now integrated: arcs are reversed until {sensor} has no parent in "
            "its own slice. By what is the same trial's weight multiplied now?",
            "number",
            after,
            f"{sensor} now depends only on the previous slice, so {first} and {second} are summed "
            f"out: P({seen} | {', '.join(earlier)}) = {terms} = {in_words(after)}.",
            tolerance=0.005,
        ),
    )
    statement = (
        f"{_PRIMES} {sensor} is a sensor, and in this slice we observe {seen}. A trial has "
        f"{words.listing(earlier)}, and now draws {words.listing(drawn)}."
    )
    title = "A trial's weight, before and after integration"
    return _exercise(title, statement, network, network.variables, questions)


def _weight(network: Network, setup: Setup) -> float:
    sensor = setup.about[-1]
    return leaf_for(network.cpts[sensor], setup.values)[setup.values[sensor]]


def _terms(setup: Setup) -> list[list[float]]:
    """For each pair of hidden values: the probability of each, and then of what was seen."""
    first, second, _ = setup.about
    worlds = ({**setup.values, first: a, second: b} for a, b in product(range(2), repeat=2))
    return [[leaf_for(setup.network.cpts[n], w)[w[n]] for n in setup.about] for w in worlds]


def draw_graph(number: int) -> Setup:
    """Trees are drawn until some subtrees join, and one parent is needed only in some cases."""
    rng, parents = Random(number), list("ABCD")
    while True:
        tree = random_tree(rng, parents, _GRAPH_LEAVES)
        if leaf_count(tree) < _GRAPH_LEAVES or len(tested(tree)) < len(parents):
            continue
        network = yes_or_no({**dict.fromkeys(parents, in_tenths(5)), "E": tree})
        if len(sample_graph(network, "E").tests) < _GRAPH_LEAVES - 1:
            for parent in parents:
                others = _but(parents, parent)
                if _is_telling(_reaching(network, "E", parent, others, needing=True), others):
                    return relettered(Setup(network, ("E", parent)), rng)


def graph(setup: Setup) -> Exercise:
    network, (name, parent) = setup.network, setup.about
    found, splits = sample_graph(network, name), leaf_count(network.cpts[name]) - 1
    others = _but(network.parents(name), parent)
    tests = sorted(test.variable for test in found.tests.values())
    questions = (
        Question(
            "graph-tests",
            "How many nodes of the sample graph test a variable?",
            "number",
            len(tests),
            f"The tree has {splits} splits. Those that test the same variable, and whose branches "
            f"lead to the same nodes, become one. That leaves {len(tests)}: {', '.join(tests)}.",
        ),
        Question(
            "graph-needed",
            f"When is the value of {parent} needed to draw {name}?",
            "condition",
            written(_reaching(network, name, parent, others, needing=True), others),
            f"{parent} is needed on the paths that reach a test of {parent}, and on no others.",
            names=others,
        ),
    )
    statement = (
        f"On paper, draw the sample graph of {name}. Make all the leaves of its tree one node, "
        f"“draw {name}”, and then join equal subtrees. A test whose branches lead to the same "
        "node stays, since its value still picks the leaf."
    )
    exercise = _exercise("A sample graph", statement, network, [name], questions)
    return replace(exercise, solution=(found,))


def draw_skip(number: int) -> Setup:
    """Two trees read the fourth variable, and each rules out some cases that the other allows."""
    rng, names = Random(number), list("ABCD")
    *kept, spare = names
    while True:
        cpts: dict[str, Tree] = {name: random_tree(rng, _primed(names), 4) for name in "AB"}
        cpts |= {name: random_tree(rng, _primed(kept), 2) for name in ("C", spare)}
        if not all(spare + PRIME in tested(cpts[name])[1:] for name in "AB"):
            continue
        network = yes_or_no(cpts, dynamic=True)
        one, other = (_reaching(network, n, spare + PRIME, kept, needing=False) for n in "AB")
        if one - other and other - one and _is_telling(one & other, kept):
            return relettered(Setup(network, (spare,)), rng)


def skip(setup: Setup) -> Exercise:
    network, [name] = setup.network, setup.about
    others = _but(network.variables, name)
    reads = [
        f"The next slice's {reader} does not read it when "
        f"{written(_reaching(network, reader, name + PRIME, others, needing=False), others)}."
        for reader in others
        if name + PRIME in network.parents(reader)
    ]
    question = Question(
        "skip-condition",
        f"When can {name} be skipped, given this slice's {words.listing(others)}?",
        "condition",
        written(cases_of(schedule(network, others).skip[name], others), others),
        f"This slice's {name} is the next slice's {name}{PRIME}. {' '.join(reads)} It can be "
        "skipped only when both hold.",
        names=others,
    )
    statement = (
        f"{_PRIMES} {words.listing(others)} are of interest, so each slice draws them first. It "
        f"may then skip {name}, if no tree will read that value when the next slice is drawn."
    )
    return _exercise("A skip condition", statement, network, network.variables, (question,))


def _reaching(
    network: Network, owner: str, name: str, others: Sequence[str], needing: bool
) -> frozenset[int]:
    """The cases of `others` in which drawing `owner` needs `name`, or in which it does not."""
    found = sample_graph(network, owner)
    contexts = (
        {network.base(each): values for each, values in found.context(route).items()}
        for route in found.routes(name, needing)
    )
    return cases_of(contexts, others)


def _is_telling(cases: frozenset[int], names: Sequence[str]) -> bool:
    """It takes both an `and` and an `or` to say it."""
    terms = shortest_terms(cases, names)
    return len(terms) == 2 and max(map(len, terms)) > 1


def _but(names: Iterable[str], left_out: str) -> tuple[str, ...]:
    return tuple(sorted(set(names) - {left_out}))


def _primed(names: Iterable[str]) -> list[str]:
    return [name + PRIME for name in names]


def _exercise(
    title: str, statement: str, network: Network, shown: Iterable[str], asked: tuple[Question, ...]
) -> Exercise:
    trees = tuple(ShownTree(name, network.cpts[name], f"Tree of {name}") for name in shown)
    return Exercise(title, statement, network, tuple(network.arcs()), trees, asked)
