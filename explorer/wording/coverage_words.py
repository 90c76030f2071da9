"""The result of a check against cases in one sentence, and what the cases could not check."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from engine import words
from engine.cases.cases import MISSING
from engine.inspection.fit import ENOUGH, Fit, Site, Tally
from engine.network import Network

_NAMED, _IN_HEADLINE = 7, 3
_AGREE = "The cases do not contradict the network"


def headline(fit: Fit) -> str:
    """Whatever keeps a result from being `passed` is said here."""
    found = sum(not fault.is_alternative for fault in fit.faults) + bool(fit.unexplained)
    said = f"The cases contradict the network in {words.count(found, 'place')}"
    if not fit.coverage.leaves and not found:
        return "Nothing could be checked, since no leaf has a number that could be wrong."
    if fit.coverage.complete:
        if found or fit.verdict == "passed":
            return f"{said}." if found else f"{_AGREE}."
        return f"{_AGREE}, but those with missing cells were too much work to check in full."
    done, every = len(fit.coverage.checked), fit.coverage.leaves
    part = f"{f'only {done:,}' if done else 'none'} of its {words.leaves(every)}"
    opening = f"{said}. {part.capitalize()}" if found else f"{_AGREE}, but {part}"
    return f"{opening} could be checked in full, because {' and '.join(_shortfalls(fit))}."


def checked(fit: Fit) -> str:
    """What was looked for, so that a clean result is taken for no more than it is."""
    said = []
    if fit.reached:
        said.append(
            f"The cases reach {words.leaves(fit.reached)}. Each was checked for wrong numbers, "
            "swapped branches or parents, missing splits and zeros that a case contradicts."
        )
    if tried := len(fit.indirect.worth):
        part = fit.indirect.rows < len(fit.cases)
        said.append(
            f"The numbers of {words.leaves(tried)} that the cases seldom or never show were tested "
            f"through other variables{f', in {fit.indirect.rows:,} of the rows' if part else ''}."
        )
    if not said:
        return "No leaf could be checked: no case shows a variable with the splits above its leaf."
    odds = "about 1 time in 30 at most" if tried else "at most 1 time in 50"
    return " ".join([*said, f"A right network raises a false alarm {odds}."])


def about_tree(fit: Fit, site: Site) -> str:
    """Of a tree without a finding."""
    if site not in fit.tallies:
        return f"{site.variable} is a decision, so its tree is not checked."
    every = len(fit.tallies[site])
    if indirect := sum(tally.site == site for tally in fit.coverage.indirect):
        which = f"{indirect:,} of its {words.leaves(every)}" if indirect < every else "it"
        return (
            f"No mistake was found in this tree, but {which} could be checked only through other "
            "variables, where one wrong number can hide another."
        )
    if site.variable in fit.never_shown:
        return f"The cases never show {site.variable}, and say too little of it to check its tree."
    thin = len(fit.thin(site))
    if thin == every:
        return f"Too few cases to tell: no leaf of this tree has {ENOUGH}."
    few = f" At {thin:,} of its {words.leaves(every)} they are too few to tell." if thin else ""
    return f"The cases do not contradict this tree.{few}"


def unchecked(network: Network, fit: Fit) -> Iterator[str]:
    """Where the cases cannot tell, at more length than the headline."""
    coverage = fit.coverage
    if fit.never_shown:
        them = "it" if len(fit.never_shown) == 1 else "them"
        yield f"The cases never show {some(fit.never_shown)}, so no arc of {them} was checked."
    if fit.indirect.too_large:
        yield "Testing leaves through other variables was too much work for this network."
    if coverage.indirect:
        yield (
            f"{_counted(coverage.indirect, 'was', 'were')} checked only through other variables, "
            f"where one wrong number can hide another: {_by_tree(coverage.indirect)}."
        )
    if coverage.unseen:
        yield (
            f"{words.leaves(len(coverage.unseen))} could not be checked: "
            f"{_by_tree(coverage.unseen)}. Each involves a variable that the cases do not record, "
            "and that cannot be told from the others."
        )
    if coverage.too_few:
        yield (
            f"{_counted(coverage.too_few, 'has', 'have')} too few cases to tell: "
            f"{_by_tree(coverage.too_few)}. With fewer than {ENOUGH} cases, a number can be wrong "
            "by 0.25 and pass."
        )
    if coverage.even:
        yield (
            f"{_counted(coverage.even, 'is', 'are')} unchecked, with the same probability for "
            f"every value: {_by_tree(coverage.even)}. Fit the leaves, or type in their numbers."
        )
    if network.decisions:
        policy = f"the policy for {some(network.decisions)}"
        yield f"Decisions are set, not drawn, so {policy} is not checked."
    if fit.set_aside:
        trees = some(list(dict.fromkeys(tree_name(*fault.site) for fault in fit.set_aside)))
        yield (
            f"At {trees}, the cases without gaps differ from the network, but all the cases "
            "together do not. So which cells are missing probably depends on other values, and "
            "the counts at these leaves mislead."
        )
    elif missing_share(fit):
        yield "If cells are missing because of the values they would hold, the counts mislead."


def tree_name(variable: str, initial: bool) -> str:
    return f"{variable} at slice 0" if initial else variable


def some(names: Sequence[str]) -> str:
    return words.some(names, _NAMED)


def missing_share(fit: Fit) -> float:
    return float(np.mean([(column == MISSING).mean() for column in fit.cases.values.values()]))


def _shortfalls(fit: Fit) -> Iterator[str]:
    coverage = fit.coverage
    if even := len(coverage.even):
        coins = "is still an even coin" if even == 1 else "are still even coins"
        yield f"{even:,} {coins}, as if never fitted"
    if few := len(set(coverage.too_few) - set(coverage.even)):
        yield f"{few:,} {'more ' if even else ''}{'has' if few == 1 else 'have'} too few cases"
    if coverage.unrecorded and (coverage.unseen or coverage.indirect):
        verb = "are" if coverage.unrecorded[1:] else "is"
        yield f"{words.some(coverage.unrecorded, _IN_HEADLINE)} {verb} never recorded"
    elif coverage.indirect:
        yield f"{_counted(coverage.indirect, 'shows', 'show')} only through other variables"


def _counted(tallies: Sequence[Tally], singular: str, plural: str) -> str:
    return f"{words.leaves(len(tallies))} {plural if tallies[1:] else singular}"


def _by_tree(tallies: Iterable[Tally]) -> str:
    counts = Counter(tally.site for tally in tallies).most_common()
    return some([f"{count:,} in the tree of {tree_name(*site)}" for site, count in counts])
