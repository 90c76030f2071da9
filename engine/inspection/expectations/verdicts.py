"""Whether each expectation holds, by exact inference. Where that cannot tell, it is undecided."""

from dataclasses import dataclass
from itertools import combinations, pairwise
from math import inf
from typing import Literal, NamedTuple, TypeAlias

from engine import words
from engine.arguments import Progress, silent
from engine.errors import LimitError
from engine.expectations import Expectation, Given
from engine.inference.slice_potentials import TreeName, tree_of
from engine.inspection.expectations.questions import Asker, Question, allowed_values, question
from engine.inspection.signs import TIE, leaf_pairs
from engine.network import Network

Status: TypeAlias = Literal["holds", "broken", "too-large", "impossible-evidence", "meaningless"]
_FEW_VALUES = 8
_TOO_LARGE = "Exact inference is too large here."
_IMPOSSIBLE = "The network gives its evidence no chance."


class Share(NamedTuple):
    """The probability that one leaf gives to some values."""

    tree: TreeName
    leaf: int
    values: frozenset[int]


Term: TypeAlias = Question | Share | float


class Inequality(NamedTuple):
    greater: Term
    lesser: Term
    strict: bool = False


@dataclass(frozen=True)
class Verdict:
    expectation: Expectation
    status: Status
    found: str  # what the network says, or why that is not known
    probability: float | None = None  # of the event under its evidence; a trend has none
    inequalities: tuple[Inequality, ...] = ()  # that must all be true
    partial: bool = False  # a trend passed over a value that is impossible

    @property
    def holds(self) -> bool | None:
        """None if it is undecided."""
        return {"holds": True, "broken": False}.get(self.status)


def verdicts(network: Network, max_work: float = inf, progress: Progress = silent) -> list[Verdict]:
    """One for each of the network's expectations. `max_work` bounds each query."""
    asker, found = Asker(network, max_work), []
    for index, expectation in enumerate(network.expectations):
        progress(index / len(network.expectations))
        found.append(verdict(asker, expectation))
    return found


def headline(found: list[Verdict]) -> str:
    """Such as "2 of 4 expectations are broken, and 1 is undecided."."""
    broken, undecided = (sum(v.holds is each for v in found) for each in (False, None))
    total = words.count(len(found), "expectation")
    if not broken and not undecided:
        return "The expectation holds." if len(found) == 1 else f"All {total} hold."
    if len(found) == 1:
        return f"The expectation is {'broken' if broken else 'undecided'}."
    open_ = f"{undecided:,} {'is' if undecided == 1 else 'are'} undecided"
    if not broken:
        return f"None of {total} is known to be broken, but {open_}."
    start = f"{broken:,} of {total} {'is' if broken == 1 else 'are'} broken"
    return f"{start}, and {open_}." if undecided else f"{start}."


def verdict(asker: Asker, expectation: Expectation) -> Verdict:
    network = asker.network
    if fault := expectation.fault(network.variables, network.dynamic):
        return Verdict(expectation, "meaningless", fault)
    try:
        if not expectation.along:
            return _of_answers(asker, expectation)
        part = network if expectation.slice_in(network.dynamic) else network.first_slice
        is_parent = expectation.along in part.declared_parents(expectation.variable)
        return (_of_tree if is_parent else _of_trend)(asker, expectation, expectation.along)
    except LimitError:
        return Verdict(expectation, "too-large", _TOO_LARGE)


def value_of(asker: Asker, term: Term) -> float:
    if isinstance(term, Share):
        return float(asker.leaves(term.tree)[term.leaf, sorted(term.values)].sum())
    return (asker.probability(term) or 0.0) if isinstance(term, Question) else term


def is_true(asker: Asker, inequality: Inequality) -> bool:
    greater, lesser = value_of(asker, inequality.greater), value_of(asker, inequality.lesser)
    return greater > lesser * (1 + TIE) if inequality.strict else greater >= lesser * (1 - TIE)


def _status(asker: Asker, inequalities: list[Inequality]) -> Status:
    return "holds" if all(is_true(asker, each) for each in inequalities) else "broken"


def _of_answers(asker: Asker, expectation: Expectation) -> Verdict:
    """A range or a comparison."""
    sides = [given for given in (expectation.given, expectation.other) if given is not None]
    asked = [question(asker.network, expectation, given) for given in sides]
    answers = [asker.probability(each) for each in asked]
    if None in answers:
        return Verdict(expectation, "impossible-evidence", _IMPOSSIBLE, answers[0])
    if expectation.other is None:
        least, most = expectation.at_least, expectation.at_most
        claims = [Inequality(asked[0], float(least))] if least is not None else []
        claims += [Inequality(float(most), asked[0])] if most is not None else []
    else:
        greater, lesser = asked[::-1] if expectation.above is None else asked
        claims = [Inequality(greater, lesser, strict=True)]
    status = _status(asker, claims)
    bounds = [p for p in (expectation.at_least, expectation.at_most) if status == "broken" and p]
    shown = _apart([*(p or 0.0 for p in answers), *bounds])[: len(answers)]
    found = f"It is {', against '.join(shown)}."
    return Verdict(expectation, status, found, answers[0], tuple(claims))


def _of_trend(asker: Asker, expectation: Expectation, along: str) -> Verdict:
    """Along a variable that is no parent: the answer, given each of its values in turn."""
    network = asker.network
    asked = {
        value: question(network, expectation, (*expectation.given, Given(along, (value,))))
        for value in network.values(along)
    }
    answers = {v: p for v, each in asked.items() if (p := asker.probability(each)) is not None}
    if len(answers) < min(2, len(asked)):
        found = f"Its evidence leaves {along} no two possible values to compare."
        return Verdict(expectation, "impossible-evidence", found)
    # Every pair, since a repair may make a value between them impossible.
    steps = combinations(answers, 2) if len(answers) <= _FEW_VALUES else pairwise(answers)
    claims = [_step(expectation, asked[a], asked[b]) for a, b in steps]
    shown = zip(_apart(list(answers.values())), answers, strict=True)
    found = f"It is {words.some((f'{p} at {value}' for p, value in shown), 8)}."
    partial = len(answers) < len(asked)
    return Verdict(expectation, _status(asker, claims), found, None, tuple(claims), partial)


def _of_tree(asker: Asker, expectation: Expectation, along: str) -> Verdict:
    """Along a parent: the leaves themselves, in every context that the evidence allows."""
    network = asker.network
    (t, variable, event), given = question(network, expectation, expectation.given)
    tree = TreeName(variable, not t and variable in (network.initial or ()))
    allowed = allowed_values(given)
    within = {
        name: allowed[key]
        for name in (network if t else network.first_slice).declared_parents(variable)
        if (key := (t - network.is_previous(name), network.base(name))) in allowed
    }
    names = network.values(along)
    steps = pairwise(sorted(within.get(along, range(len(names)))))
    by_claim = {
        _step(expectation, Share(tree, pair.first, event), Share(tree, pair.second, event)): pair
        for pair in leaf_pairs(tree_of(network, tree), along, steps, within)
    }
    failed = [claim for claim in by_claim if not is_true(asker, claim)]
    if not failed:
        found = "It does so in every context of the tree."
        found = found if by_claim else f"It does not change with {along} there, and ties pass."
        return Verdict(expectation, "holds", found, None, tuple(by_claim))
    worst = by_claim[max(failed, key=lambda c: value_of(asker, c[1]) - value_of(asker, c[0]))]
    old, new = _apart([value_of(asker, Share(tree, leaf, event)) for leaf in worst[:2]])
    where = f"Where {network.describe(worst.context)}, it" if worst.context else "It"
    found = f"{where} {'falls' if expectation.rises_with else 'rises'} from {old} at "
    found += f"{names[worst.values[0]]} to {new} at {names[worst.values[1]]}."
    if failed[1:]:
        found += f" It goes the wrong way in {words.count(len(failed) - 1, 'more place')}."
    return Verdict(expectation, "broken", found, None, tuple(by_claim))


def _step(expectation: Expectation, earlier: Term, later: Term) -> Inequality:
    return Inequality(later, earlier) if expectation.rises_with else Inequality(earlier, later)


def _apart(numbers: list[float]) -> list[str]:
    """With digits enough to tell apart those that differ."""
    for digits in range(3, 9):
        shown = [words.figure(number, digits) for number in numbers]
        if len(set(shown)) >= len({f"{number:.8g}" for number in numbers}):
            break
    return shown
