"""Words each fault that the cases show in a network: its cause, its remedy and its repair."""

from collections.abc import Sequence

import numpy as np

from engine import words
from engine.inspection.fit import Fault, Fit, Repaired, Tally
from engine.inspection.fit.faults import Indirect
from engine.network import Network
from engine.trees import Path, context_at
from engine.trees.grafting import leaves_of
from engine.validation import describe_place
from explorer.wording.coverage_words import missing_share, some, tree_name

TITLES = {
    "misfit": "Wrong numbers",
    "swap": "Swapped branches",
    "parent-order": "Parents in the wrong order",
    "missing-test": "Missing split",
    "impossible-case": "Impossible case",
}
_RIVALS = 3


def cause(network: Network, fault: Fault) -> str:
    tally = fault.tally
    if fault.kind == "swap":
        [path] = fault.repair
        one, other = (network.describe({fault.test: frozenset(vs)}) for vs in fault.swapped)
        said = f"the branches for {one} and for {other} fit the cases better swapped."
        return f"{_place(network, tally, path)}: {said}"
    if fault.kind == "parent-order":
        way = "exchanged" if len(fault.reordered) == 2 else "in the opposite order"
        return (
            f"{_place(network, tally, ())}: the numbers fit the cases if the table is read with "
            f"{words.listing(fault.reordered)} {way}. Tools list a table's rows in different "
            "orders, so this can happen when numbers are copied from one to another."
        )
    if fault.indirect:
        return f"{_place(network, tally, tally.path)}: {_indirect(network, fault, fault.indirect)}"
    tell = {"misfit": _misfit, "missing-test": _missing_test, "impossible-case": _impossible}
    return f"{_place(network, tally, tally.path)}: {tell[fault.kind](network, fault)}"


def remedy(network: Network, fault: Fault) -> str:
    """What the repair does, and what it gains."""
    if fault.kind == "swap":
        act = "Swap them"
    elif fault.kind == "parent-order":
        act = "Move each row of the table to its place"
    elif fault.kind == "missing-test":
        act = f"Add a split on {fault.test} there"
        if fault.test not in fault.site.part(network).declared_parents(fault.site.variable):
            act += f", which adds the arc {fault.test} → {fault.site.variable}"
    else:
        [leaf] = leaves_of(fault.repair[fault.tally.path])
        act = f"Set the leaf to {words.distribution(leaf, 3)}"
    if fault.rescued:
        gain = f"that makes {rows(network, fault.rescued, 'impossible ')} possible"
    else:
        gain = f"the log-likelihood rises by {fault.gain:,.1f}"
    caveats = []
    if fault.rescued:
        caveats.append("The log-likelihood will then count them too, so it can fall.")
    if fault.kind == "impossible-case":
        caveats.append("If the zero is right, correct the file instead.")
    if fault.either_way:
        arc = f"{fault.site.variable} to {fault.test}"
        caveats.append(f"An arc from {arc} would fit about as well: choose by which is the cause.")
    if fault.indirect and fault.indirect.after_others:
        caveats.append("That is once the findings above it are repaired.")
    if fault.indirect and fault.indirect.rivals and not fault.is_alternative:
        rivals = [leaf_name(network, rival) for rival in fault.indirect.rivals]
        caveats.append(
            f"A change to {words.some(rivals, _RIVALS, 'or')} would explain the cases about as "
            "well, so choose by what you know, or record more variables."
        )
    if fault.unconfirmed:
        caveats.append("The cases with missing cells were too much work to count in.")
    return " ".join([f"{act}: {gain}.", *caveats])


def repair_name(fault: Fault) -> str:
    """For a button, so it holds no name of the user's."""
    names = {
        "swap": "Swap them",
        "parent-order": "Reorder the table",
        "missing-test": "Add the split",
    }
    return names.get(fault.kind, "Use the cases' numbers")


def change(fault: Fault) -> str:
    """For the Undo button."""
    acts = {
        "swap": "swapping two branches of",
        "parent-order": "reordering the table of",
        "missing-test": f"adding a split on {fault.test} to",
    }
    return f"{acts.get(fault.kind, 'fitting a leaf of')} {fault.site.variable}"


def gain(network: Network, fault: Fault) -> str:
    """What is at stake, in a few words."""
    if fault.rescued:
        return rows(
            network, fault.rescued, "" if fault.kind == "impossible-case" else "impossible "
        )
    return f"log-likelihood +{fault.gain:,.0f}"


def summary(network: Network, fit: Fit) -> str:
    cases = fit.cases
    read = words.count(cases.count, "case")
    if network.dynamic:
        read += f" of {words.count(len(cases), 'slice')} in all"
    if share := missing_share(fit):
        read += f", with {share:.0%} of the cells missing" if share >= 0.01 else ", a few with gaps"
    if fit.log_likelihood is None:
        return f"{read}. Summing out what they do not show is too much work for a log-likelihood."
    if fit.impossible:
        ruled_out = rows(network, fit.impossible)
        rest = f"the log-likelihood of the rest is {fit.log_likelihood:,.1f}"
        return f"{read}. The network calls {ruled_out} impossible; {rest}."
    return f"{read}. Their log-likelihood is {fit.log_likelihood:,.1f}."


def now_counted(network: Network, count: int) -> str:
    """Why the log-likelihood can fall after a sound repair."""
    more = rows(network, count, "more ")
    return f"It counts {more} than before the last change, so the two figures do not compare."


def unexplained(network: Network, fit: Fit) -> str:
    ruled_out = rows(network, len(fit.unexplained), "impossible ")
    return f"No single zero was found to blame for {ruled_out} ({_lines(fit.unexplained)})."


def repaired(result: Repaired) -> str:
    """What applying every repair did. The next check's headline says what is left."""
    if not result.applied:
        return "There was nothing to repair."
    said = f"{words.count(len(result.applied), 'repair')} made"
    if result.arcs:
        said += f", which added {_arcs(result.arcs)}"
    if not result.either_way:
        return f"{said}."
    which = _arcs(result.either_way)
    if result.either_way == result.arcs:
        which = "each of them" if result.arcs[1:] else "it"
    return (
        f"{said}. The cases fit {which} about as well the other way round, so check which end is "
        "the cause."
    )


def leaf_name(network: Network, tally: Tally) -> str:
    name = tree_name(*tally.site)
    context = network.describe(context_at(tally.site.tree(network), tally.path))
    return f"the leaf of {name} for {context}" if context else f"the prior of {name}"


def about_leaf(network: Network, tally: Tally) -> str:
    """Of a leaf that is picked to be fitted."""
    said = f"{_place(network, tally, tally.path)}: the leaf is {words.distribution(tally.leaf, 3)}"
    if not tally.cases:
        return f"{said}. No case shows it, so a fit has only other variables to go by."
    shares = words.distribution(tally.observed, 3)
    return (
        f"{said}, and its {rows(network, tally.cases)} give {shares}. "
        "Fitting adds 1 to each value's count, so that none becomes impossible."
    )


def _arcs(arcs: Sequence[tuple[str, str]]) -> str:
    return f"the arc{'s' if arcs[1:] else ''} {some([f'{a} → {b}' for a, b in arcs])}"


def _place(network: Network, tally: Tally, path: Path) -> str:
    context = context_at(tally.site.tree(network), path)
    return describe_place(network, tally.site.variable, tally.site.initial, context)


def rows(network: Network, count: int, kind: str = "") -> str:
    return words.count(count, kind + ("slice" if network.dynamic else "case"))


def _lines(lines: Sequence[int]) -> str:
    return f"line{'s' if len(lines) > 1 else ''} {some([str(line) for line in lines])}"


def _takes(network: Network, tally: Tally, *values: int) -> str:
    return network.describe({tally.site.variable: frozenset(values)})


def _misfit(network: Network, fault: Fault) -> str:
    tally = fault.tally
    value = int(np.abs(np.sqrt(tally.observed) - np.sqrt(tally.leaf)).argmax())
    return (
        f"the leaf gives {_takes(network, tally, value)} a probability of "
        f"{words.probability(tally.leaf[value])}, but {tally.counts[value]:,} of its "
        f"{rows(network, tally.cases)} have that value ({_share(tally.observed[value])})."
    )


def _indirect(network: Network, fault: Fault, indirect: Indirect) -> str:
    tally, [leaf] = fault.tally, leaves_of(fault.repair[fault.tally.path])
    value = int(np.abs(np.sqrt(leaf) - np.sqrt(tally.leaf)).argmax())
    gives = (
        f"the leaf gives {_takes(network, tally, value)} a probability of "
        f"{words.probability(tally.leaf[value])}"
    )
    if indirect.instead_of:
        first = leaf_name(network, indirect.instead_of.tally)
        return (
            f"{gives}. Making that {_share(leaf[value])} would explain the same cases about as "
            f"well as a change to {first}, so repair only one of the two."
        )
    said = f"{gives}, but other variables point to {_share(leaf[value])}."
    if symptom := indirect.symptom:
        event = network.describe({symptom.variable: frozenset([symptom.value])})
        said += (
            f" {event} in {symptom.seen:,} of {rows(network, symptom.among)}, where the network "
            f"expects {symptom.expected:,.0f}."
        )
    return said


def _missing_test(network: Network, fault: Fault) -> str:
    assert fault.table is not None
    table, sizes = fault.table, fault.table.sum(axis=1, keepdims=True)
    # The value whose share differs most, between two branches that have cases to show it.
    excess = (table - sizes * table.sum(axis=0) / sizes.sum()) / np.sqrt(np.maximum(sizes, 1))
    value = int(np.ptp(excess, axis=0).argmax())
    high, low = (
        f"{table[v, value]:,} of {sizes[v, 0]:,} ({_share(table[v, value] / sizes[v, 0])}) "
        f"with {network.describe({fault.test: frozenset([v])})}"
        for v in (int(excess[:, value].argmax()), int(excess[:, value].argmin()))
    )
    said = f"the cases also depend on {fault.test}. {_takes(network, fault.tally, value)} in "
    others = len(fault.paths) - 1
    more = f" They do so at {words.count(others, 'more leaf', 'more leaves')}." if others else ""
    return f"{said}{high}, but in {low}.{more}"


def _impossible(network: Network, fault: Fault) -> str:
    these = f"{rows(network, len(fault.lines))} ({_lines(fault.lines)})"
    takes = _takes(network, fault.tally, *fault.zeros)
    if fault.tally.counts[list(fault.zeros)].any():
        return f"the leaf gives {takes} probability 0, but that happens in {these}."
    return (
        f"the leaf gives {takes} probability 0, which rules out {these}, whatever is missing there."
    )


def _share(share: float) -> str:
    return words.probability(float(f"{share:.2g}") if share < 0.99 else share)
