"""Why a reversal is right, in words: its parents' classes, a leaf's reason, an arc left out."""

from engine import words
from engine.network import Network
from engine.reversal.arcs import Reversal
from engine.reversal.equations import Event, Term, events
from engine.reversal.inherited_arcs import Omission, ParentClasses
from engine.reversal.leaf_reasons import LeafReason, Observation
from engine.reversal.printed_numbers import as_text, printed

_NAMED = 6
# In these, {A} is the old parent, {O} the old child, and {names} what the observation frees.
_OBSERVATIONS = {
    Observation.CHILD_IGNORES_PARENT: "{O}'s old tree gets here without asking about {A}. So "
    "averaging over {A} changes nothing, and the leaf keeps its old numbers.",
    Observation.PARENT_IGNORES_X: "{A}'s old tree has no use here for {names}, so nothing of "
    "that can reach {O} through {A}.",
    Observation.CHILD_IGNORES_Z: "{O}'s old tree has no use here for {names}, whichever value "
    "{A} has.",
    Observation.TERMS_ARE_SETTLED: "This context picks one leaf for each of the three terms of "
    "Equation 2, so a further split would only repeat the same numbers.",
    Observation.TERMS_CANCEL: "Here {O} does not depend on {A}, so the two terms for {O} in "
    "Equation 2 are equal and cancel. The leaf keeps {A}'s old numbers.",
}


def classes(sorted_parents: ParentClasses, parent: str, child: str) -> str:
    """What the small letters stand for in the general equations."""
    x, y, z = (words.some(names, _NAMED) if names else "none" for names in sorted_parents)
    return (
        f"a is a value of {parent}; x is for the parents of {parent} alone ({x}), y of both ({y}), "
        f"z of {child} alone ({z})."
    )


def observations(reason: LeafReason, parent: str, child: str) -> list[tuple[str, str]]:
    """The name of each observation of section 3.2 that applies, and what it says of this leaf."""
    return [
        (
            f"Observation {number:d} of 5",
            _OBSERVATIONS[number].format(A=parent, O=child, names=words.some(names, _NAMED, "or")),
        )
        for number, names in reason.observations.items()
    ]


def theorem(reason: LeafReason) -> tuple[str, str]:
    """Its name, and its statement for this leaf, whose context is called c."""
    name, owner = f"Theorem {reason.theorem}", reason.owner
    if not reason.ignored:
        return (
            name,
            f"This leaf's context names every parent of {owner}, so none is left to ignore.",
        )
    c = ["c"] if reason.context else []
    given = ", ".join([*c, *words.capped(reason.ignored, _NAMED, "…")])
    ignored = words.some(reason.ignored, _NAMED)
    return name, (
        f"{'Given c, ' if c else ''}{owner} is independent of {ignored}: "
        f"P({owner} | {given}) = P({owner}{' | c' if c else ''})."
    )


def without_arc(reversal: Reversal, omitted: Omission) -> tuple[str, str]:
    """The verdict on leaving the arc out, and the case that shows it."""
    (tail, heir), network = omitted.arc, reversal.before
    arc = f"{tail} → {heir}"
    if omitted.error < words.ROUNDING:
        where = "every context" if omitted.exhaustive else "the contexts that were compared"
        return (
            f"Without {arc}, nothing goes wrong in {where}.",
            f"{heir}'s new tree splits on {tail}, but these particular numbers come out the same.",
        )
    shown = printed([omitted.right, omitted.wrong], lambda n: abs(n[0] - n[1]), digits=2)
    right, wrong = map(as_text, shown.operands)
    how_much = "up to" if omitted.exhaustive else "at least"
    return (
        f"Without {arc}, the joint distribution is wrong, by {how_much} {as_text(shown.result)}.",
        f"{heir}'s new tree then cannot split on {tail}, so the leaves below that split are "
        f"replaced by their mean. Then the joint probability of {reversal.parent} and "
        f"{reversal.child} in one context, {_joint(network, reversal, omitted)}, comes to {wrong}, "
        f"and it should be {right}.",
    )


def _joint(network: Network, reversal: Reversal, omitted: Omission) -> str:
    ends = {reversal.parent: omitted.parent_value, reversal.child: omitted.child_value}
    both = ", ".join(f"{name} = {network.values(name)[value]}" for name, value in ends.items())
    return str(Term(Event(both), events(network, omitted.context), "new parent"))
