"""What the arcs do: their signs, the leaves behind a mixed one, and which the evidence fades."""

from dataclasses import replace
from typing import Any

from engine import words
from engine.errors import LimitError
from engine.inspection.observation_effects import vacuous_arcs
from engine.inspection.signs import Exceptions, Sign, exceptions, leaf_paths, signs
from engine.inspection.value_order import ascending
from engine.network import Network
from engine.reversal.ordering import Arc
from engine.trees.grafting import leaves_of
from explorer.controls.posteriors import Answers
from explorer.drawing.leaves import Annotation
from explorer.drawing.picture import Picture
from explorer.wording import expectation_words
from explorer.workspace import Workspace, expecting

EXPLAINED = {
    "Signs": "+ on an arc means that its parent raises the child in every context, − that it "
    "lowers it, and ± that it does both. Point at one to read which way the values count. A ± is "
    "a hint and no fault: pick it to see the leaves that go against the rest. Values with no "
    "natural order get no sign.",
    "Faded arc": "Given what is observed, the child's tree leads to the same numbers whatever "
    "the parent's value. The arc is then called vacuous: a context-specific independence.",
}


class ArcMeanings:
    def __init__(self, work: Workspace, answers: Answers | None, with_signs: bool) -> None:
        self._work, network = work, work.network
        self._signs = work.share("signs", lambda: _worded_signs(network)) if with_signs else {}
        self._faded: dict[Arc, str] = {}
        if answers and answers.evidence.by_slice and (answers.t or not network.dynamic):
            key = "vacuous arcs", work.observations_id, answers.t
            self._faded = work.remember(key, lambda: _worded_vacuous(answers))

    def mark(self, picture: Picture) -> None:
        network, has_faded = self._work.network, False
        signed: list[str] = []
        for key, arc in picture.targets.items():
            if type(arc) is tuple and arc in self._signs:
                sign, meaning = self._signs[arc]
                signed += arc
                picture.mark(key, sign)
                orders = (f"{expectation_words.value_order(network, end)} for {end}" for end in arc)
                picture.tips[key] += f"\n{meaning}\nThe sign counts {', and '.join(orders)}."
            if type(arc) is tuple and arc in self._faded:
                has_faded = True
                picture.mark(key, "vacuous")
                picture.tips[key] += f"\n{self._faded[arc]}"
        if signed:
            picture.legend.append(
                ("", expectation_words.sign_legend(network, dict.fromkeys(signed)))
            )
        if has_faded:
            picture.legend.append(("edge vacuous", "no effect now"))

    def exceptions(self, arc: Arc | None) -> Exceptions | None:
        """Of a mixed arc."""
        if arc is None or arc not in self._signs or self._signs[arc][0] != "mixed":
            return None
        try:
            return self._work.remember(
                ("against", arc), lambda: exceptions(self._work.network, *arc)
            )
        except LimitError:
            return None

    def tree_looks(self, arc: Arc | None, name: str) -> dict[str, Any]:
        """For the tree of `name`, if it is the child of a mixed arc."""
        if not (arc and arc[1] == name and (found := self.exceptions(arc))):
            return {}
        tree = self._work.network.cpts[name]
        paths, leaves = leaf_paths(tree), leaves_of(tree)
        notes = dict.fromkeys(found.compared, Annotation("compared"))
        for first, second, *_ in reversed(found.pairs):  # so that the widest gap is the one shown
            for own, other in ((first, second), (second, first)):
                if paths[own] in found.against:
                    notes[paths[own]] = Annotation("against the rest", leaves[other])
        legend = [("node lit", "goes against the rest"), ("node beside", "its counterpart")]
        return {"lit": found.against, "annotations": notes, "legend": legend, "reach": None}

    def about(self, arc: Arc | None) -> dict[str, Any] | None:
        """For desk.js: what the picked arc does, and the label of the button that expects so."""
        if arc is None or (arc not in self._signs and arc not in self._faded):
            return None
        text = self._signs[arc][1] if arc in self._signs else ""
        if found := self.exceptions(arc):
            text = _exception(self._work.network, arc, found)
        way = self._way(arc)
        return {
            "text": f"{self._faded.get(arc, '')} {text}".strip(),
            "expect": way and "Expect this everywhere…",
        }

    def expect(self, arc: Arc | None) -> None:
        """Opens the form on the trend that the arc mostly has, along the values as listed."""
        if arc is None or (way := self._way(arc)) is None:
            return
        network, (parent, child) = self._work.network, arc
        as_listed = (ascending(network.values(parent)) or (0,))[0] == 0
        draft = expecting.Draft(child, expecting.top_value(network, child), along=parent)
        claim = "rises_with" if (way == "raises") == as_listed else "falls_with"
        expecting.open_form(self._work, replace(draft, claim=claim))

    def _way(self, arc: Arc) -> Sign | None:
        found = self.exceptions(arc)
        sign = found.mostly if found else self._signs[arc][0] if arc in self._signs else None
        return None if sign == "mixed" else sign


def _worded_signs(network: Network) -> dict[Arc, tuple[Sign, str]]:
    try:
        found = signs(network)
    except LimitError:
        return {}
    return {arc: (sign, expectation_words.sign(network, *arc, sign)) for arc, sign in found.items()}


def _worded_vacuous(answers: Answers) -> dict[Arc, str]:
    network = answers.evidence.network
    return {
        (parent, child): f"Given {network.describe(context)}, the tree of {child} does not "
        f"depend on {parent}."
        for (parent, child), context in vacuous_arcs(answers.evidence, answers.t).items()
    }


def _exception(network: Network, arc: Arc, found: Exceptions) -> str:
    """The rule, and the pair of leaves that goes furthest against it."""
    (parent, child), (first, second, values, context) = arc, found.pairs[0]
    leaves, names = leaves_of(network.cpts[child]), network.values(child)
    before, after = leaves[first], leaves[second]
    value = names.index(expecting.top_value(network, child))
    if len(names) > 2:
        value = max(range(len(names)), key=lambda v: abs(after[v] - before[v]))
    old, new = (
        f"{words.figure(leaf[value])} at {network.values(parent)[at]}"
        for leaf, at in zip((before, after), values, strict=True)
    )
    rule = expectation_words.sign(network, parent, child, found.mostly).removesuffix(".")
    where = f" where {network.describe(context)}," if context else ""
    return f"{rule}, mostly. But{where} P({child} = {names[value]}) is {old} and {new}."
