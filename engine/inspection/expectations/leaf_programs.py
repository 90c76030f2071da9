"""The least change to one leaf that makes some inequalities true.

Each side of an inequality is a ratio of two linear functions of the leaf's numbers. Along a line
it is therefore decided by the roots of a quadratic, which settles a leaf of two values. With more
values, inequalities against a constant make a linear program. One between two answers is not
convex, and is searched for from several starts.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.inspection.signs import TIE
from engine.tables import Table

Flags = NDArray[np.bool_]
_LEAST_EVIDENCE = 1e-6  # the share of its probability that a repair must leave to any evidence
_SCATTERED = 300  # points at which a leaf of three or more values is tried
_STARTS = 3


class Solution(NamedTuple):
    numbers: Table
    mends: tuple[int, ...]
    change: float  # the probability that moves from some values to others


@dataclass(frozen=True, eq=False)
class Program:
    """Row r says that a[r]·x / b[r]·x ≥ c[r]·x / d[r]·x + gap[r], for the leaf's numbers x."""

    now: Table
    a: Table
    b: Table
    c: Table
    d: Table
    gap: Table
    optional: Flags  # the row of a trend, which passes if its evidence becomes impossible
    owner: NDArray[np.intp]  # the expectation of each row
    broken: tuple[int, ...]  # the owners to mend. All the others must go on holding

    def solve(self) -> Solution | None:
        """Mends as many as it can, and then changes as little as it can."""
        corners = np.eye(len(self.now))
        if len(corners) == 2:
            return self._best(self._crossings(corners))
        hopeful = self._hopeful(corners)
        if not hopeful:
            return None
        if found := self._least(hopeful):
            return found
        alone = [one for each in hopeful if hopeful[1:] and (one := self._least((each,)))]
        faces = [face for face in self.now * (1 - corners) if face.any()]
        scattered = self._best(np.vstack([_scatter(len(self.now)), *faces]))
        best = None
        for seed in sorted([*alone, *filter(None, [scattered])], key=_rank)[:_STARTS]:
            grown = self._least(seed.mends) or seed
            for more in (one.mends for one in alone):
                if not set(more) <= set(grown.mends):
                    grown = self._least(tuple({*grown.mends, *more})) or grown
            best = min(best or grown, grown, key=_rank)
        return best

    def slack(self, points: Table) -> Table:
        """By point and row, how far the inequality is from failing. NaN without evidence."""
        greater, lesser = self._sides(points)
        slack = greater - lesser * (1 - TIE / 2) - self.gap / 2
        return np.where(np.isnan(slack) & self.optional, 0, slack)

    def loses_evidence(self, point: Table) -> bool:
        return bool(np.isnan(self._sides(point[None])).any())

    def _sides(self, points: Table) -> tuple[Table, Table]:
        def ratio(top: Table, bottom: Table) -> Table:
            evidence = points @ bottom.T
            return np.asarray(points @ top.T / np.where(evidence > 0, evidence, np.nan))

        return ratio(self.a, self.b), ratio(self.c, self.d)

    @cached_property
    def _kept(self) -> Flags:
        return ~np.isin(self.owner, self.broken)

    @cached_property
    def _quadratics(self) -> Table:
        """By row, the matrix Q for which the inequality is x Q x ≥ 0, scaled to at most 1."""
        lesser = self.c + self.gap[:, None] * self.d
        halves = self.a[:, :, None] * self.d[:, None], lesser[:, :, None] * self.b[:, None]
        q = _difference(*(half + half.transpose(0, 2, 1) for half in halves))
        return np.asarray(q / np.abs(q).max(axis=(1, 2), keepdims=True).clip(1e-300))

    @cached_property
    def _lines(self) -> tuple[Flags, Table]:
        """Which rows are linear, and for those the vector v for which they say v·x ≥ 0."""

        def alike(one: Table, other: Table) -> Flags:
            """Whether one is a multiple of the other."""
            left, right = one * other.sum(1, keepdims=True), other * one.sum(1, keepdims=True)
            return np.asarray((np.abs(left - right) <= 1e-12 * np.abs(right)).all(axis=1))

        a, b, d = self.a, self.b, self.d
        c = self.c + self.gap[:, None] * d
        with np.errstate(all="ignore"):
            sums = [each.sum(axis=1, keepdims=True) for each in (a, b, c, d)]
            cases = [alike(c, d), alike(a, b), alike(b, d)]
            forms = [
                _difference(a, b * (sums[2] / sums[3])),
                _difference(d * (sums[0] / sums[1]), c),
                _difference(a / sums[1], c / sums[3]),
            ]
        lines = np.nan_to_num(np.select([case[:, None] for case in cases], forms))
        scale = np.abs(lines).max(axis=1, keepdims=True).clip(1e-300)
        return np.asarray(np.any(cases, axis=0)), lines / scale

    def _hopeful(self, corners: Table) -> tuple[int, ...]:
        """The broken ones that are not out of reach. A ratio is largest at some corner."""
        greater, lesser = self._sides(corners)
        reach = np.fmax.reduce(greater) - np.fmin.reduce(lesser) * (1 - TIE) - self.gap / 2
        linear, lines = self._lines
        lost = (reach < 0) | (linear & (lines.max(axis=1) < -TIE))
        lost &= ~(self.optional & np.isnan(greater + lesser).any(axis=0))
        return tuple(each for each in self.broken if not lost[self.owner == each].any())

    def _best(self, points: Table) -> Solution | None:
        points = _tidied(points)
        true = self.slack(points) >= 0
        mended = np.array([true[:, self.owner == each].all(axis=1) for each in self.broken]).T
        counts = mended.sum(axis=1) * true[:, self._kept].all(axis=1)
        if not counts.any():
            return None
        changes = np.abs(points - self.now).sum(axis=1) / 2
        best = np.lexsort((changes, -counts))[0]
        mends = tuple(each for each, yes in zip(self.broken, mended[best], strict=True) if yes)
        return Solution(points[best], mends, float(changes[best]))

    def _crossings(self, ends: Table) -> Table:
        """The `ends`, and the points on the way to them at which an inequality turns."""
        q, steps = self._quadratics, ends - self.now
        square = np.einsum("ei,rij,ej->er", steps, q, steps)
        half = steps @ (q @ self.now).T
        constant = self.now @ q @ self.now
        with np.errstate(all="ignore"):
            far = -half - np.copysign(np.sqrt(half**2 - square * constant), half)
            shares = np.hstack([far / square, constant / far])
        end, root = np.nonzero((shares > 0) & (shares < 1))
        return np.vstack([self.now + shares[end, root, None] * steps[end], ends])

    def _least(self, wanted: tuple[int, ...]) -> Solution | None:
        """The least change that mends all of `wanted`."""
        rows = self._kept | np.isin(self.owner, wanted)
        linear, lines = self._lines
        relaxed = self._linear_program(lines[rows & linear], rows)
        if relaxed is None:
            return None

        def meeting(points: Table) -> Solution | None:
            points = _tidied(points)
            return self._best(points[(self.slack(points)[:, rows] >= 0).all(axis=1)])

        if found := meeting(relaxed[None]):
            return found
        ends = np.array([relaxed, *self._searched(relaxed, rows)])
        return meeting(self._crossings(ends))

    def _linear_program(self, lines: Table, rows: Flags) -> Table | None:
        """Over what each number gains, and what it loses."""
        from scipy.optimize import linprog

        needed = rows & ~self.optional
        evidence = np.vstack([self.b[needed], self.d[needed]])
        evidence = evidence[evidence.min(axis=1) < _LEAST_EVIDENCE] - _LEAST_EVIDENCE
        limits, size = np.vstack([lines, evidence]), len(self.now)
        limits = limits[limits.min(axis=1) < 0]
        if (limits @ self.now >= 0).all():
            return self.now
        result = linprog(
            np.ones(2 * size),
            np.hstack([-limits, limits]),
            limits @ self.now,
            [np.repeat([1.0, -1.0], size)],
            [0.0],
            [(0, most) for most in (*(1 - self.now), *self.now)],
            options={"primal_feasibility_tolerance": 1e-10},
        )
        return None if result.x is None else self.now + result.x[:size] - result.x[size:]

    def _searched(self, relaxed: Table, rows: Flags) -> Iterator[Table]:
        """Local optima, from the linear program's answer and from the most promising points."""
        from scipy.optimize import minimize

        points, size, q = _scatter(len(self.now)), len(self.now), self._quadratics[rows]
        q = q[q.min(axis=(1, 2)) < 0]
        missed = np.nan_to_num(self.slack(points)[:, rows], nan=-1).clip(max=0).sum(axis=1)
        order = np.lexsort((np.abs(points - self.now).sum(axis=1), -missed))
        both = np.hstack([np.eye(size), -np.eye(size)])  # from gains and losses to the change

        def at(moves: Table) -> Table:
            return np.asarray(self.now + both @ moves)

        constraints = [
            {"type": "eq", "fun": lambda m: (both @ m).sum(), "jac": lambda _: both.sum(axis=0)},
            {
                "type": "ineq",
                "fun": lambda m: q @ at(m) @ at(m),
                "jac": lambda m: 2 * (q @ at(m)) @ both,
            },
        ]
        for start in (relaxed, *points[order[: _STARTS - 1]]):
            yield start
            result = minimize(
                np.sum,
                np.concatenate([start - self.now, self.now - start]).clip(0),
                jac=np.ones_like,
                method="SLSQP",
                bounds=[(0, most) for most in (*(1 - self.now), *self.now)],
                constraints=constraints,
                options={"ftol": 1e-13, "maxiter": 40},
            )
            if np.isfinite(result.x).all():
                yield at(result.x)


def _rank(solution: Solution) -> tuple[int, float]:
    return -len(solution.mends), solution.change


def _difference(one: Table, other: Table) -> Table:
    """With rounding errors as 0, since each row is then scaled up."""
    gap = one - other
    return np.where(np.abs(gap) > 1e-11 * np.maximum(np.abs(one), np.abs(other)), gap, 0)


def _tidied(points: Table) -> Table:
    """As a file would hold them, with no rounding error where there should be a 0."""
    points = np.where(points < 1e-14, 0, points)
    return np.asarray(points / points.sum(axis=1, keepdims=True))


@cache
def _scatter(size: int) -> Table:
    """The corners, and fixed points between them, many of them near an edge."""
    return np.vstack([np.eye(size), np.random.default_rng(0).dirichlet([0.5] * size, _SCATTERED)])
