"""The study's results as Markdown tables, and a chart in SVG: Plotly would need a browser."""

import re
from collections.abc import Iterable, Mapping, Sequence
from html import escape

from engine import words
from engine.simulation.savings.speedups import MethodResult
from engine.simulation.savings.verdict import schedule_time, times
from engine.simulation.settings import SKIP_MODES
from engine.study import (
    BestStudy,
    DynamicStudy,
    PolicyRun,
    PolicyStudy,
    PrunedStudy,
    SpeedupStudy,
    StaticStudy,
)
from explorer.drawing.reward_formatting import amount, with_error

_LEFT, _WIDTH, _TOP, _ROW = 150, 480, 56, 34
_SERIES = (("leaves", "#0072B2"), ("simplified leaves", "#E69F00"))


def speedup_tables(speedups: Mapping[str, SpeedupStudy]) -> list[str]:
    def figure(method: MethodResult, ranged: bool = False) -> str:
        died = f"{method.failed} of {method.runs} die"
        if method.speedup is None or method.low is None or method.high is None:
            return died if method.failed else "–"
        text = times(method.speedup) + ("†" if method.flattered else "")
        text += f" ({times(method.low)} to {times(method.high)})" if ranged else ""
        return f"{text}; {died}" if method.failed else text

    both = "integration+resampling"
    table = _table(
        "speed-up over the plain particle filter|weighting|integration|"
        "integration and resampling|its planning: ms|the schedule's time|best",
        (
            [
                *(name, figure(s.methods["weighting"]), figure(s.methods["integration"])),
                figure(s.methods[both], ranged=True),
                *(
                    round(1000 * s.methods[both].planning),
                    f"{schedule_time(s.methods):.2f}",
                    s.best,
                ),
            ]
            for name, s in speedups.items()
        ),
    )
    return ["## Speed-ups", table] if speedups else []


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
    return ["## Static networks", sizes] if static else []


def pruned_tables(
    static: Mapping[str, StaticStudy], pruned: Mapping[str, PrunedStudy]
) -> list[str]:
    def kept(after: int, before: int) -> str:
        return f"{words.figure(100 * after / before, 2)}%" if before else "–"

    sizes = _table(
        "network|leaves kept|unused arcs|reversed leaves kept|largest move of a posterior",
        (
            [
                *(name, kept(p.leaves, static[name].leaves), p.unused_arcs),
                kept(p.reversed_leaves, static[name].reversed_leaves),
                "–" if p.largest_move is None else f"{p.largest_move:.2f}",
            ]
            for name, p in pruned.items()
        ),
    )
    return ["## Pruned networks", sizes] if pruned else []


def dynamic_tables(dynamic: Mapping[str, DynamicStudy]) -> list[str]:
    sensed = {name: d for name, d in dynamic.items() if d.sensors}
    integration = _table(
        "network|variables|sensors|leaves|integrated: leaves|rows|"
        "arcs weighted|ESS without|ESS with",
        (
            [
                *(name, d.variables, d.sensors, d.leaves),
                *(d.integrated_leaves, d.integrated_rows, d.weighted),
                *(round(d.ess[on]) if d.ess else "–" for on in (False, True)),
            ]
            for name, d in sensed.items()
        ),
    )
    draws = _table(
        "network|of interest|draws|irrelevant|skipped by the schedule|made|made if lazy",
        ([name, d.interest, *map(round, _parts(d.draws))] for name, d in dynamic.items()),
    )
    return ["## Dynamic networks", *([integration] if sensed else []), draws] if dynamic else []


def policy_tables(problems: Mapping[str, PolicyStudy]) -> list[str]:
    sizes = _table(
        "problem|variables|actions|rows|leaves|best value|reachable states|one tree: leaves|value",
        (
            [name, p.variables, p.actions, p.rows, p.leaves, *_best_cells(p.best)]
            for name, p in problems.items()
        ),
    )
    runs = _table(
        "problem|policy|value|draws|irrelevant|skipped by the schedule|made if lazy|"
        "time: schedule|lazy",
        (
            [name, policy, with_error(run.value, run.standard_error), *_saving_cells(run)]
            for name, problem in problems.items()
            for policy, run in _runs(problem).items()
        ),
    )
    return ["## Decision problems", sizes, runs] if problems else []


def _parts(draws: Mapping[str, float]) -> list[float]:
    """All, irrelevant, skipped, made and made if lazy, from the draws under each skip mode."""
    every, relevant, made, lazily = (draws[mode] for mode in SKIP_MODES)
    return [every, every - relevant, relevant - made, made, lazily]


def _saving_cells(run: PolicyRun) -> list[object]:
    """Shares of all the draws, and times over that of drawing just the relevant variables."""
    every, irrelevant, skipped, _, lazily = _parts(run.draws)
    plain = run.seconds["structure"]
    return [
        round(every),
        *(f"{part / every:.0%}" for part in (irrelevant, skipped, lazily)),
        *(f"{run.seconds[mode] / plain:.1f}" if plain else "–" for mode in ("schedule", "lazy")),
    ]


def _runs(problem: PolicyStudy) -> dict[str, PolicyRun]:
    best = problem.best.run if problem.best else None
    return problem.runs | ({"best tree": best} if best else {})


def _best_cells(best: BestStudy | None) -> list[object]:
    if best is None or best.value is None or best.policy_value is None:
        known = "too large" if best is None or best.bound is None else f"≤ {amount(best.bound)}"
        return [known, "–", "–", "–"]
    return [amount(best.value), best.states or "–", best.leaves, amount(best.policy_value)]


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


def study_chart(results: Mapping[str, StaticStudy]) -> str:
    shares = sorted(
        (s.reversed_leaves / s.reversed_rows, s.simplified_leaves / s.reversed_rows, name)
        for name, s in results.items()
        if s.reversed_rows
    )
    height = _TOP + _ROW * len(shares) + 10
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="700" height="{height}" '
        'font-family="sans-serif" font-size="12" fill="#222">',
        '<rect width="100%" height="100%" fill="white"/>',
        '<text x="10" y="20" font-size="14" font-weight="bold">'
        "Leaves as a share of table rows, over every reversible arc</text>",
    ]
    for index, (title, colour) in enumerate(_SERIES):
        x = _LEFT + 90 * index
        parts.append(f'<rect x="{x}" y="32" width="12" height="12" fill="{colour}"/>')
        parts.append(f'<text x="{x + 17}" y="42">{title}</text>')
    for row, (plain, simplified, name) in enumerate(shares):
        top = _TOP + _ROW * row
        parts.append(
            f'<text x="{_LEFT - 8}" y="{top + 17}" text-anchor="end">{escape(name)}</text>'
        )
        for index, share in enumerate((plain, simplified)):
            y, length = top + 13 * index, _WIDTH * min(share, 1)
            colour = _SERIES[index][1]
            parts.append(
                f'<rect x="{_LEFT}" y="{y}" width="{length:.1f}" height="12" fill="{colour}"/>'
            )
            parts.append(f'<text x="{_LEFT + length + 5:.1f}" y="{y + 10}">{share:.0%}</text>')
    return "\n".join([*parts, "</svg>", ""])
