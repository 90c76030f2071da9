"""Evidence integration as a walkthrough: the network, with one more arc turned on each slide."""

from dataclasses import dataclass, replace
from functools import cached_property

from engine import words
from engine.network import Network
from engine.reversal.integration import Integration
from engine.reversal.ordering import Arc
from explorer.drawing.before_after import Twins
from explorer.drawing.neighbourhoods import neighbourhood
from explorer.drawing.networks import network_picture
from explorer.stepper.playhead import GRAINS
from explorer.stepper.walkthrough import Folds, Grain, Outline, Slide

_NEIGHBOURS = 10  # variables around the arc, where the network is too large to draw whole
_NAMED = 3
_LEGEND = [
    ("edge lit", "still into a sensor"),
    ("edge picked", "just turned round"),
    ("edge gained", "just inherited"),
    ("node sensor", "sensor"),
]


@dataclass(frozen=True, eq=False)
class IntegrationWalkthrough:
    result: Integration  # with at least one reversal

    def outline(self, folds: Folds) -> Outline:
        lines = [str(index) for index in range(len(self._networks))]
        return Outline([], {GRAINS[0]: Grain("Each reversal", lines)}, legend=_LEGEND)

    def slide(self, grain: str, index: int, folds: Folds) -> Slide:
        network, reversal = self._networks[index], self.result.reversals[max(index - 1, 0)]
        ends = reversal.child, reversal.parent
        picture = network_picture(
            # A variable of interest has the colour of the turning arc, and would pass for its end.
            replace(network, interest=()) if network.interest else network,
            neighbourhood(self._twins.before, *ends, size=_NEIGHBOURS),
            arc=ends if index else None,
            lit_arcs=self._into_sensors(network),
            twins=self._twins,
        )
        inherited = Twins(reversal.before, network).inherited
        for key, target in picture.targets.items():
            if "inherited" in picture.marks.get(key, ()):
                picture.marks[key].remove("inherited")  # by an earlier reversal, perhaps
            if target in inherited:
                picture.mark(key, "gained")
        picture.targets = {}
        if picture.overview:
            picture.notes = ["Only the nodes near this arc are drawn."]
        last = index == len(self.result.reversals)
        picture.name = "The integrated network" if last else "The network"
        return Slide(picture, str(index), self._caption(index, inherited))

    @cached_property
    def _networks(self) -> list[Network]:
        reversals = self.result.reversals
        return [reversals[0].before, *(reversal.network for reversal in reversals)]

    @cached_property
    def _twins(self) -> Twins:
        first, *between, last = self._networks
        return Twins(first, last, tuple(between))

    def _into_sensors(self, network: Network) -> list[Arc]:
        sensors = self.result.sensors
        return [
            (parent, sensor)
            for sensor in sensors
            for parent in network.in_slice_parents(sensor)
            if parent not in sensors
        ]

    def _caption(self, index: int, inherited: set[Arc]) -> str:
        sensors = words.some(self.result.sensors, _NAMED)
        if not index:
            return (
                f"A simulation draws the parents of {sensors} before it looks at what was "
                "observed, and so often draws values that do not fit. The arcs will now turn round."
            )
        reversal = self.result.reversals[index - 1]
        sentences = [f"{reversal.parent} → {reversal.child} turns round."]
        for name in (reversal.child, reversal.parent):
            if gained := [p for p in reversal.network.parents(name) if (p, name) in inherited]:
                sentences.append(f"{name} inherits {words.some(gained, _NAMED)}.")
        if index == len(self.result.reversals) and not self.result.weighted:
            sentences.append(f"The draws can now follow what was observed of {sensors}.")
        return " ".join(sentences)
