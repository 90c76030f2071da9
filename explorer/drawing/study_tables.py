"""The study's results as Markdown tables."""

import re
from collections.abc import Iterable, Mapping, Sequence

from engine.simulation.settings import SKIP_MODES
from engine.study import BestStudy, DynamicStudy, PolicyRun, PolicyStudy, PrunedStudy, StaticStudy
from explorer.drawing.reward_formatting import amount, with_error


def static_tables(static: Mapping[str, StaticStudy]) -> list[str]:
    sizes = _table(
        "network|variables|rows|leaves|reversible arcs|reversed: rows|leaves|simplified leaves",
        (
            [
                *(name, s.variables, s.rows, s.leaves),
                f"{s.arcs} ({s.refused} too large)" if s.refused else s.arcs,
                *(s.reversed_rows, s.reversed_leaves, s.simplified_leaves),
            ]
            for name, s in static.items()
        ),
    )
    return [sizes] if static else []


def pruned_tables(
    static: Mapping[str, StaticStudy], pruned: Mapping[str, PrunedStudy]
) -> list[str]:
    sizes = _table(
        "pruned network|loss|leaves: before|after|unused arcs|reversed leaves: before|after|"
        "largest move of a posterior",
        (
            [
                *(name, f"{p.loss:.4f}", static[name].leaves, p.leaves, p.unused_arcs),
                *(static[name].reversed_leaves, p.reversed_leaves),
                "–" if p.largest_move is None else f"{p.largest_move:.2f}",
            ]
            for name, p in pruned.items()
        ),
    )
    return [sizes] if pruned else []


def dynamic_tables(dynamic: Mapping[str, DynamicStudy]) -> list[str]:
    integration = _table(
        "network|variables|sensors|leaves|integrated: leaves|rows|"
        "arcs weighted|ESS without|ESS with",
        (
            [
                *(name, d.variables, d.sensors, d.leaves),
                *(d.integrated_leaves, d.integrated_rows, d.weighted),
                *(round(d.ess[on]) if d.ess else "–" for on in (False, True)),
            ]
            for name, d in dynamic.items()
        ),
    )
    draws = _table(
        "|".join(["network", "of interest", "draws: " + "|".join(SKIP_MODES)]),
        ([name, d.interest, *map(round, d.draws.values())] for name, d in dynamic.items()),
    )
    return [integration, draws] if dynamic else []


def policy_tables(problems: Mapping[str, PolicyStudy]) -> list[str]:
    sizes = _table(
        "decision problem|variables|actions|rewards|rows|leaves",
        (
            [name, p.variables, p.actions, p.rewards, p.rows, p.leaves]
            for name, p in problems.items()
        ),
    )
    modes = "|".join(SKIP_MODES)
    runs = _table(
        f"decision problem|policy|value|draws: {modes}|ms: {modes}",
        (
            [
                *(name, policy, with_error(run.value, run.standard_error)),
                *_against_the_first(list(run.draws.values())),
                *(round(1000 * seconds) for seconds in run.seconds.values()),
            ]
            for name, problem in problems.items()
            for policy, run in _runs(problem).items()
        ),
    )
    best = _table(
        "decision problem|best value|reachable states|one tree: leaves|value",
        ([name, *_best_cells(problem.best)] for name, problem in problems.items()),
    )
    return [sizes, best, runs] if problems else []


def _runs(problem: PolicyStudy) -> dict[str, PolicyRun]:
    best = problem.best.run if problem.best else None
    return problem.runs | ({"best tree": best} if best else {})


def _best_cells(best: BestStudy | None) -> list[object]:
    if best is None or best.value is None or best.policy_value is None:
        known = "too large" if best is None or best.bound is None else f"≤ {amount(best.bound)}"
        return [known, "–", "–", "–"]
    return [amount(best.value), best.states or "–", best.leaves, amount(best.policy_value)]


def _against_the_first(numbers: Sequence[float]) -> list[object]:
    return [round(numbers[0]), *(f"{number / numbers[0]:.0%}" for number in numbers[1:])]


def _table(headings: str, rows: Iterable[Sequence[object]]) -> str:
    def cell(value: object) -> str:
        if isinstance(value, int):
            return f"{value:,}"
        return re.sub(r"[\\`*\[\]<>|&$~]|(?<!\w)_+|_+(?!\w)", _escaped, str(value))

    names = headings.split("|")
    lines = [names, ["---", *["--:"] * (len(names) - 1)], *(map(cell, row) for row in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _escaped(found: re.Match[str]) -> str:
    return "".join(f"\\{sign}" for sign in found[0])
