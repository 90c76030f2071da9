"""How closely resampling has related the trials: the chance that two of them share an ancestor."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.simulation.resampling import Population
from engine.simulation.samplers.tree_arrays import Floats


class Kinship(NamedTuple):
    recent: float = 0  # within the families that are counted
    # For each generation that was dropped: the slice in which it ended, and what it had added.
    dropped: tuple[tuple[int, float], ...] = ()
    since: tuple[int, int] = (0, 0)  # the slices in which the families, and the next ones, began

    @property
    def shared(self) -> float:
        """All the way back to slice 0."""
        return float(1 - (1 - self.recent) * np.exp(-sum(added for _, added in self.dropped)))

    @property
    def ancestors(self) -> float:
        """How many equal families would give that chance."""
        return 1 / self.shared

    def remembered(self, memory: Floats, now: int) -> Floats:
        """`shared`, for values of which the share `memory` lasts from one slice to the next."""
        recent = (self.since[0] + now) / 2, self.recent
        ended, added = np.array([*self.dropped, recent]).T
        return np.asarray(1 - np.exp(-added @ memory ** (2 * (now - ended[:, None]))))

    def dropping(self, t: int, population: Population) -> "Kinship":
        assert population.elders is not None
        shares = population.family_shares()
        added = _chance(np.add.reduceat(shares, population.elders)) - _chance(shares)
        dropped = (*self.dropped, (self.since[1], added)) if added > 0 else self.dropped
        return Kinship(self.recent, dropped, (self.since[1], t))

    def closing(self, population: Population) -> "Kinship":
        return self._replace(recent=_chance(population.family_shares()))

    @staticmethod
    def pooled(batches: Sequence["Kinship"], shares: Floats) -> "Kinship":
        """Trials of different batches are never related."""
        pairs = list(zip(batches, np.square(shares).tolist(), strict=True))
        return Kinship(
            sum(both * batch.recent for batch, both in pairs),
            tuple((t, both * added) for batch, both in pairs for t, added in batch.dropped),
            batches[int(shares.argmax())].since,
        )


def _chance(shares: Floats) -> float:
    return float(np.einsum("i,i", shares, shares))
