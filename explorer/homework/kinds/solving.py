"""Problems that Shachter's moves solve: a query, and a decision."""

from collections.abc import Mapping
from itertools import product
from math import prod
from random import Random

from engine import words
from engine.network import Network
from engine.relevance.skip_conditions import paths_to
from engine.reversal.printed_numbers import as_text, printed
from engine.solving.answers import Solution
from engine.solving.practice import practice
from engine.solving.solver import solve
from engine.trees import Leaf, leaf_for
from explorer.homework.answers import Question
from explorer.homework.conditions import cases_of, written
from explorer.homework.exercise import Block, Exercise, Setup, ShownTree
from explorer.homework.variants import renumbered
from explorer.wording import schedule_words

_YES, _NO = 0, 1
_CLEAR_LEAD = 0.2  # of the better action, in each case: twice the tolerance


def draw_query(number: int) -> Setup:
    drawn = practice(number, decision=False)
    assert drawn.query
    seen = {n: drawn.network.values(n).index(value) for n, value in drawn.observations.items()}
    return Setup(drawn.network, (drawn.query,), seen)


def query(setup: Setup) -> Exercise:
    network, [name] = setup.network, setup.about
    seen = {each: network.values(each)[value] for each, value in setup.values.items()}
    solution = solve(network, seen, query=name)
    assert solution.posterior is not None
    answer = float(solution.posterior.iloc[_YES])
    evidence = [f"{each} = {value}" for each, value in seen.items()]
    given = ", ".join(evidence)
    joint = [_chance(network, {**setup.values, name: value}) for value in (_YES, _NO)]
    shown = printed(joint, lambda numbers: numbers[0] / sum(numbers))
    yes, no = map(as_text, shown.operands)
    result = f"{'≈' if shown.rounding.result else '='} {as_text(shown.result)}"
    question = Question(
        "query-posterior",
        f"What is P({name} = yes | {given})?",
        "number",
        answer,
        f"Summing out the other variables gives P({name} = yes, {given}) = {yes}, and with "
        f"{name} = no it gives {no}. So the answer is {yes} / ({yes} + {no}) {result}.",
        tolerance=0.005,
    )
    statement = (
        f"We observe {words.listing(evidence)}. On paper, remove barren nodes and reverse arcs "
        f"until only {name} is left."
    )
    return _exercise("A query", statement, network, (question,), solution)


def draw_decision(number: int) -> Setup:
    network = practice(number, decision=True).network
    return Setup(network, network.decisions)


def vary_decision(setup: Setup, rng: Random) -> Setup:
    """Each action must be clearly the better one in some case, and none may be a near tie."""
    while True:
        variant = renumbered(setup, rng)
        leads = [yes - no for yes, no in _rewards_by_case(variant).values()]
        if min(leads) < 0 < max(leads) and min(map(abs, leads)) >= _CLEAR_LEAD:
            return variant


def decision(setup: Setup) -> Exercise:
    network, [act] = setup.network, setup.about
    solution, known = solve(network), network.declared_parents(act)
    assert solution.value is not None
    cases = _rewards_by_case(setup)
    compared = "; ".join(
        f"where {case}, {_in_full(yes)} against {_in_full(no)}" for case, (yes, no) in cases.items()
    )
    best = " + ".join(f"({_in_full(max(rewards))})" for rewards in cases.values())
    taken = cases_of(paths_to(solution.policy[act], Leaf((1.0, 0.0))), known)
    questions = (
        Question(
            "decision-policy",
            f"When is {act} = yes the better choice?",
            "condition",
            written(taken, known),
            f"Weigh each reward by its probability, and compare {act} = yes against no in each "
            f"case: {compared}.",
            names=known,
        ),
        Question(
            "decision-value",
            "What is the expected reward of the best policy?",
            "number",
            solution.value,
            f"Add up the better choice of each case: {best} = {_in_full(solution.value)}.",
            tolerance=0.1,
        ),
    )
    statement = (
        f"{act} is a decision, yes or no, that is made knowing {words.listing(known)}. The reward "
        f"is {' plus '.join(network.rewards)}, and more is better. On paper, remove the nodes "
        "one by one, reversing arcs where you must."
    )
    return _exercise("A decision", statement, network, questions, solution)


def _in_full(reward: float) -> str:
    """Tenths and tens give at most three decimals, so the printed sums are exact."""
    return words.figure(reward, 8).replace("-", "−")


def _exercise(
    title: str, statement: str, network: Network, asked: tuple[Question, ...], solution: Solution
) -> Exercise:
    names = [*network.variables, *network.rewards]
    arcs = tuple((parent, name) for name in names for parent in network.declared_parents(name))
    given = {**network.cpts, **network.rewards}
    trees = [ShownTree(n, given[n], f"Tree of {n}") for n in names if n not in network.decisions]
    moves: list[Block] = ["Any other order of allowed moves gives the same answer."]
    for number, move in enumerate(solution.moves, 1):
        moves.append(f"{number}. {move.title}. {move.reason}")
        moves.append(
            [
                ShownTree(
                    name, tree, f"{'Policy' if name in network.decisions else 'Tree'} of {name}"
                )
                for name, tree in move.new.items()
            ]
        )
    return Exercise(title, statement, network, arcs, tuple(trees), asked, tuple(moves))


def _worlds(network: Network, fixed: Mapping[str, int]) -> list[tuple[dict[str, int], float]]:
    """Each way to fill in the other variables, with its probability. There are at most 16."""
    free = [name for name in network.variables if name not in fixed]
    chance = [name for name in network.variables if name not in network.decisions]
    worlds = (
        {**fixed, **dict(zip(free, values, strict=True))}
        for values in product((_YES, _NO), repeat=len(free))
    )
    return [(w, prod(leaf_for(network.cpts[n], w)[w[n]] for n in chance)) for w in worlds]


def _chance(network: Network, event: Mapping[str, int]) -> float:
    return sum(p for _, p in _worlds(network, event))


def _rewards_by_case(setup: Setup) -> dict[str, tuple[float, float]]:
    """For each case that the decision knows, what yes and no add to the expected reward."""
    network, [act] = setup.network, setup.about
    known = network.declared_parents(act)

    def earned(fixed: Mapping[str, int]) -> float:
        worlds = _worlds(network, fixed)
        return sum(p * leaf_for(tree, w)[0] for w, p in worlds for tree in network.rewards.values())

    found = {}
    for values in product((_YES, _NO), repeat=len(known)):
        case = dict(zip(known, values, strict=True))
        name = schedule_words.all_of(network, {n: frozenset({v}) for n, v in case.items()})
        found[name] = earned(case | {act: _YES}), earned(case | {act: _NO})
    return found
