"""Reads GeNIe's temporal plate, as a second slice beside the file's own nodes.

A node on the plate has its table for slice 0 among the nodes, and for later slices under
<dynamic>. That table is over its ordinary parents, less the anchors, and then its temporal ones.
A terminal node reads the last slice, but one that adds up utilities adds those of every slice.
"""

from collections.abc import Mapping

from engine.errors import Problem, TsarError
from engine.formats.dialects.genie.combined_utilities import COMBINING, combination
from engine.formats.dialects.genie.node_reader import KINDS, declare, define, parents_of
from engine.formats.dialects.utility_nodes import Combination
from engine.formats.slices.folding import CARRY_ON
from engine.formats.slices.pairing import Pairing, Place
from engine.formats.table_draft import TableDraft
from engine.formats.xml_tree import Element

LATER = " (t=1)"  # ends the name of a node's copy in slice 1


class Plate:
    def __init__(self, draft: TableDraft, nodes: Mapping[str, Element]) -> None:
        self.draft, self.nodes = draft, nodes
        self.later = {name: name + LATER for name in self._with_role("plate")}
        self.terminal = self._with_role("terminal") if self.later else []
        for name, copy in self.later.items():
            declare(draft, nodes[name], copy)

    def _with_role(self, role: str) -> list[str]:
        return [name for name, node in self.nodes.items() if node.get("dynamic") == role]

    def names_for(self, name: str) -> Mapping[str, str]:
        """What one of the file's own nodes calls its parents."""
        return self.later if name in self.terminal else {}

    def add_later_slice(self, definitions: list[Element], sums: dict[str, Combination]) -> None:
        draft, later, anchors = self.draft, self.later, set(self._with_role("anchor"))
        temporal = self._temporal_tables(definitions)
        for name in [name for name in sums if name not in later]:
            sums[name] = self._over_all_slices(name, sums[name])
        for name, copy in later.items():
            node, parents = self.nodes[name], parents_of(self.nodes[name])
            ordinary = [later.get(parent, parent) for parent in parents if parent not in anchors]
            if node.tag in COMBINING:
                sums[copy] = self._later_sum(node, temporal.get(name))
            elif name in temporal:
                define(draft, temporal[name], copy, [*ordinary, *parents_of(temporal[name])])
            elif node.tag == "decision":
                draft.inform(node.line, copy, [p for p in ordinary if p in draft.variables])
            elif name in draft.cpts or draft.rewards.get(name) is not None:
                draft.copy(name, copy, later)
                if read := [parent for parent in parents if parent in anchors]:
                    cause = f"{name} has no table for later slices, so it reads {read[0]} "
                    draft.note(node.line, f"{cause}in those too.")

    def pairing(self) -> Pairing:
        """Of the nodes that are left once the utilities are combined."""
        places = {name: Place(name, 0) for name in self.later}
        places |= {copy: Place(name, 1) for name, copy in self.later.items()}
        places |= {name: Place(name, 1) for name in self.terminal}
        held = {*self.draft.variables, *self.draft.rewards}
        return Pairing(
            "temporal plate",
            {name: place for name, place in places.items() if name in held},
            terminal=tuple(name for name in self.terminal if name in held),
        )

    def _over_all_slices(self, name: str, total: Combination) -> Combination:
        repeated = {
            other: weight
            for part, weight in total.weights.items()
            if (first := part.removesuffix(LATER)) in self.later
            for other in (first, self.later[first])
        }
        if repeated and not total.is_sum:
            cause = f"{name} is not a weighted sum, but takes in a utility of every slice."
            remedy = "In GeNIe, move it onto the plate, or make it a weighted sum (an ALU node)."
            raise TsarError(Problem(cause, remedy, line=total.line))
        return total._replace(weights={**total.weights, **repeated})

    def _later_sum(self, node: Element, definition: Element | None) -> Combination:
        name, total = node.get("id"), combination(self.draft, node, self.later)
        if off := [part for part in total.weights if not part.endswith(LATER)]:
            cause = f"{name} lies on the plate, but takes in {off[0]}, which does not."
            remedy = f"In GeNIe, move {off[0]} onto the plate, or make {name} a terminal condition."
            raise TsarError(Problem(cause, remedy, line=node.line))
        if definition is None:
            return total
        # A running total: the sum over the slices, which is what an evaluation gives in any case.
        same_weights = definition.numbers_of("weights") == [*total.weights.values(), 1]
        if total.is_sum and parents_of(definition) == [name] and same_weights:
            return total
        cause = f"{name} combines the utilities of two slices, and not as a running total."
        remedy = "In GeNIe, remove its temporal arcs: the rewards of all slices are added up."
        raise TsarError(Problem(cause, remedy, line=definition.line))

    def _temporal_tables(self, definitions: list[Element]) -> dict[str, Element]:
        draft, temporal = self.draft, dict[str, Element]()
        for definition in definitions:
            name, order = definition.get("id"), definition.get("order") or "1"
            is_free = name in self.later and name not in temporal
            if order != "1":
                cause = f"{name} has arcs of order {order}, and a slice reads only the one before."
                draft.error(definition.line, cause, CARRY_ON)
            elif is_free and _same_kind(definition, self.nodes[name]):
                temporal[name] = definition
            elif name in self.nodes or draft.variable(
                definition.line, name, "has a temporal table"
            ):
                cause = f"{name} has a temporal table too many, or is no such node of the plate."
                draft.error(definition.line, cause, "Remove the table.")
        return temporal


def _same_kind(one: Element, other: Element) -> bool:
    combines = (one.tag in COMBINING) == (other.tag in COMBINING)
    return combines and KINDS.get(one.tag) == KINDS[other.tag]
