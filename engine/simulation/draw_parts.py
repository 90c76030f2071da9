"""The three parts of every count of draws: irrelevant, skipped by context, and made."""

from collections.abc import Iterable
from typing import NamedTuple

from engine import words
from engine.evidence import Evidence
from engine.simulation.plan import Plan


class DrawParts(NamedTuple):
    """Per trial. Only `skipped` is the schedule's doing: dropping the irrelevant needs no trees."""

    irrelevant: float = 0.0
    skipped: float = 0.0
    drawn: float = 0.0

    @property
    def all(self) -> float:
        """The draws of a trial that leaves nothing out."""
        return float(round(self.irrelevant + self.skipped + self.drawn, 6))

    @property
    def skipped_share(self) -> float:
        """Of the draws that are relevant."""
        return self.skipped / (self.skipped + self.drawn) if self.skipped else 0.0

    def as_json(self) -> dict[str, float]:
        return {"all": self.all, **self._asdict()}

    def sentence(self, skip: str = "schedule") -> str:
        """`skip` is the mode of the run that was counted."""
        whole, irrelevant = round(self.all), round(self.irrelevant)
        opening = f"Of {words.count(whole, 'draw')} in a trial"
        if skip == "none":
            return f"{opening}, all are made, since skipping is off."
        skipped = round(self.skipped, 0 if whole >= 100 and self.skipped >= 1 else 1)
        made = whole - irrelevant - skipped  # so that the parts add up as they are printed
        skipping = (
            f"{'lazy sampling' if skip == 'lazy' else 'the schedule'} skips {_amount(skipped)}"
        )
        if skip == "structure":
            skipping = "the schedule is not used"
        return f"{opening}, {_are(irrelevant)} irrelevant, {skipping}, and {_are(made)} made."


def total(parts: Iterable[DrawParts]) -> DrawParts:
    return DrawParts(*map(sum, zip(*parts, strict=True)))


def parts_by_variable(
    plan: Plan, evidence: Evidence, drawn: Iterable[float]
) -> dict[str, DrawParts]:
    """`drawn` is a run's mean draws per trial, as the variables are declared. The rest follows."""
    return {
        name: DrawParts(0.0, float(every - made), float(made))
        if name in plan.relevant
        else DrawParts(float(every))
        for (name, every), made in zip(evidence.draws().items(), drawn, strict=True)
    }


def _amount(number: float) -> str:
    return f"{number:,.1f}".removesuffix(".0") if round(number, 1) else "none"


def _are(number: float) -> str:
    return f"{_amount(number)} {'is' if round(number, 1) in (0, 1) else 'are'}"
