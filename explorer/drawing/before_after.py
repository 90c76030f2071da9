"""A network before and after reversals, to be drawn with every node in the same place."""

from dataclasses import dataclass
from functools import cached_property

import networkx as nx

from engine.network import Network
from engine.reversal.ordering import Arc
from explorer.drawing.neighbourhoods import every_arc


@dataclass(frozen=True)
class Twins:
    before: Network
    after: Network
    between: tuple[Network, ...] = ()  # others on the way, which get the same places too

    @cached_property
    def gained(self) -> list[Arc]:
        return [arc for arc in self.after.arcs() if arc[0] not in self.before.parents(arc[1])]

    @cached_property
    def inherited(self) -> set[Arc]:
        """The gained arcs, but for those that were turned round."""
        return set(self.gained) - {(child, parent) for parent, child in self.lost}

    @cached_property
    def lost(self) -> list[Arc]:
        return [arc for arc in self.before.arcs() if arc[0] not in self.after.parents(arc[1])]

    @cached_property
    def arcs(self) -> list[Arc]:
        """What every layout makes room for. A gained arc that would close a cycle is turned."""
        graph = nx.DiGraph(every_arc(self.before))
        passing = (arc for network in self.between for arc in Twins(self.before, network).gained)
        for parent, child in dict.fromkeys([*passing, *self.gained]):
            graph.add_nodes_from((parent, child))
            closes_cycle = nx.has_path(graph, child, parent)
            graph.add_edge(*((child, parent) if closes_cycle else (parent, child)))
        return list(graph.edges)

    @property
    def changed(self) -> list[str]:
        """The variables at the ends of the arcs that differ."""
        ends = (self.before.base(end) for arc in (*self.lost, *self.gained) for end in arc)
        return list(dict.fromkeys(ends))
