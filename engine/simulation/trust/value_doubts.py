"""A reason to doubt a sampled value, before exact inference has had its say."""

from collections.abc import Iterator
from typing import Literal, NamedTuple, TypeAlias

from engine.simulation.returns import Earnings
from engine.simulation.samplers.tree_arrays import Floats

Kind: TypeAlias = Literal["rare reward", "rare cause", "ancestry", "weights"]
FEW_TRIALS = 5  # a mean that rests on fewer is too often outside its own band
_NORMAL_995 = 2.576
_UNDERSTATED = 2  # times the variance that the trials show


class Unreached(NamedTuple):
    """What the trials earned of a payment whose tree has other amounts too."""

    payment: int
    slices: range  # some or all of the payment's
    lowest: float
    highest: float
    mean: float

    def gaps(self, amounts: Floats) -> Floats:
        """What each amount that lies outside those earned would add, and 0 for the others."""
        return (amounts - self.mean) * ((amounts < self.lowest) | (amounts > self.highest))


class Suspect(NamedTuple):
    kind: Kind
    text: str
    down: float  # how far it could move the value: 0 or less
    up: float
    likely: bool = True  # if not, it is only worth an exact check
    repeats_a_reward: bool = False  # it says no more than a rare reward would
    unreached: Unreached | None = None
    is_a_guess: bool = False  # nothing in the run points to it, so only a clear error convicts it

    @property
    def reach(self) -> float:
        return max(-self.down, self.up)


def ancestry_suspect(
    earnings: Earnings, variance: float, most: float, slow: str = ""
) -> Iterator[Suspect]:
    """`variance` is what few ancestors are thought to give the value, and `most` its bound."""
    enough = _UNDERSTATED * earnings.variance
    if most > enough:
        reach = _NORMAL_995 * float(variance if variance > enough else most) ** 0.5
        who = f"{slow} changes too slowly" if slow else "the rewards depend too much on the past"
        text = (
            f"The ancestry collapsed: after resampling, the trials descend from in effect "
            f"{earnings.kinship.ancestors:,.0f} of the first ones, and {who} to make up for that."
        )
        yield Suspect("ancestry", text, -reach, reach, likely=variance > enough)
