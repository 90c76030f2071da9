"""What a change that was made from cases did, in sentences."""

from math import isfinite

from engine import words
from engine.cases.cases import Cases
from engine.inspection.fit import ENOUGH, Fault, Fit, Repaired, Tally
from engine.learning.fit_result import Fitting
from engine.trees import Split, leaf_count, walk
from explorer.wording import fault_words
from explorer.wording.coverage_words import headline, tree_name

_OWN_CASES = "Only other cases can confirm numbers that came from these."


def repaired_one(before: Fit, fault: Fault) -> str:
    said = f"The finding was repaired by {fault_words.change(fault)}."
    if fault.either_way:
        arc = f"{fault.test} → {fault.site.variable}"
        said += f" The cases fit the arc {arc} about as well the other way round."
    if fault.rivals:
        rivals = words.some([fault_words.leaf_name(before.network, own) for own in fault.rivals], 2)
        said += f" The cases do not rule out the other explanations: {rivals}."
    return said


def repaired_all(result: Repaired) -> str:
    """A choice between equal explanations is a guess, and is named as one."""
    said = [fault_words.repaired(result)]
    guessed = dict.fromkeys(tree_name(*fault.site) for fault in result.applied if fault.rivals)
    if guessed:
        said.append(
            f"The repair in {words.some(list(guessed), 3)} is a guess, since a change to other "
            "leaves would explain the cases about as well."
        )
    return " ".join([*said, _OWN_CASES] if result.applied else said)


def fitted(before: Fit, fitting: Fitting) -> str:
    leaves = words.leaves(len(fitting.counts) - len(fitting.unreached))
    return _told(f"Fitted {leaves} to {_source(fitting, before.cases)}", before, fitting)


def grown(before: Fit, fitting: Fitting) -> str:
    old, new = before.network, fitting.network
    said = f"Grew the trees afresh, from {old.leaves():,} to {words.leaves(new.leaves())}"
    kept = set(new.arcs())
    lost = [f"{parent} → {child}" for parent, child in old.arcs() if (parent, child) not in kept]
    unused = f"The cases need no split for {words.some(lost, 3)}." if lost else ""
    return _told(said, before, fitting, unused)


def fitted_leaf(tally: Tally, fitting: Fitting) -> str:
    name = fault_words.leaf_name(fitting.network, tally)
    if len(fitting.unreached):
        return f"No case reaches {name}."
    nodes = walk(tally.site.tree(fitting.network))
    [leaf] = (own for path, own, _ in nodes if path == tally.path and not isinstance(own, Split))
    old, new = (words.distribution(numbers, 3) for numbers in (tally.leaf, leaf))
    cases = float(fitting.counts["cases"].sum())
    about = "" if abs(cases - tally.cases) < 0.5 else "about "
    rows = fault_words.rows(fitting.network, round(cases))
    return f"Fitted {name} to {about}{rows}: it went from {old} to {new}."


def made(fitting: Fitting, cases: Cases) -> str:
    network = fitting.network
    first = sum(map(leaf_count, (network.initial or {}).values()))
    more = f", with {first:,} more for slice 0," if first else ""
    return (
        f"Made {words.count(len(network.variables), 'variable')}, "
        f"{words.count(len(network.arcs()), 'arc')} and {words.leaves(fitting.leaves)}{more} from "
        f"{_source(fitting, cases)}."
    )


def after_making(fitting: Fitting) -> str:
    return " ".join([*fitting.notes, "Ask it questions on the Network page."])


def caveat_on_made(check: Fit) -> str:
    """A network is expected to agree with its own cases, so only what falls short is said."""
    if check.verdict == "contradicted":
        return headline(check)
    if not (few := len(check.coverage.too_few)):
        return _OWN_CASES
    rest, their = ("rests", "its") if few == 1 else ("rest", "their")
    enough = fault_words.rows(check.network, ENOUGH)
    return f"{words.leaves(few)} {rest} on fewer than {enough}, so {their} numbers are rough."


def _source(fitting: Fitting, cases: Cases) -> str:
    if not fitting.network.dynamic:
        return words.count(fitting.cases, "case")
    return (
        f"{words.count(len(cases), 'slice')} in {words.count(int(cases.starts.sum()), 'sequence')}"
    )


def _told(opening: str, before: Fit, fitting: Fitting, more: str = "") -> str:
    old, new = before.log_likelihood, fitting.log_likelihood
    if old is not None and not before.impossible and isfinite(new):
        opening += f", which took the log-likelihood from {old:,.1f} to {new:,.1f}"
    of_file = {note.as_note() for note in before.cases.notes}  # the page shows those anyway
    notes = [note for note in fitting.notes if note not in of_file]
    return " ".join(filter(None, [f"{opening}.", more, *notes, _OWN_CASES]))
