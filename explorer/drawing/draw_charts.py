"""Where a trial's draws go: a bar for each variable, and one variable's spread across trials."""

from collections.abc import Mapping
from html import escape
from typing import Any, NamedTuple

import pandas as pd

from engine import words
from engine.simulation import draw_parts, result_details
from engine.simulation.draw_parts import DrawParts
from engine.simulation.savings.draws import Draws
from engine.simulation.simulate import Simulation
from explorer.drawing import charts
from explorer.drawing.charts import Chart
from explorer.drawing.text_fitting import text_width

TITLE = "How often each variable is sampled"
MADE, SKIPPED = "#566B9E", "#A6DDCE"  # as viewer/draws/draws.css has them
# In the order of a bar, each part's name on screen and its fill in a file.
PARTS = {
    "drawn": ("made", MADE),
    "skipped": ("skipped by context", SKIPPED),
    "irrelevant": ("irrelevant", "#DADDE2"),
}
_FIGURE_BARS = 16
_SHARE = "share of trials"
_SLIDE_WIDTH, _SLIDE_HEIGHT, _SLIDE_BARS = 1280, 720, 44


class VariableBar(NamedTuple):
    name: str
    parts: DrawParts
    remark: str  # how often it is drawn if that varies, or else why
    group: str  # "irrelevant" or "given", for the variables that can share one row


def percent(share: float) -> str:
    """Never 0% or 100% for what only comes near them."""
    if 0 < share < 0.005:
        return "under 1%"
    return "over 99%" if 0.995 <= share < 1 else f"{share:.0%}"


def variable_bars(draws: Draws) -> list[VariableBar]:
    """The most skipped come first, and then those of interest. The irrelevant come last."""
    slices, bars = len(draws.run.ess), []
    for name, parts in draws.by_variable.items():
        remark, group = str(draws.scheduled.reasons[name]), ""
        if not parts.all:
            remark = group = "given"
        elif parts.irrelevant:
            group = "irrelevant"
        elif parts.skipped and parts.drawn:
            made = f"{parts.drawn:,.{0 if 1 <= parts.drawn <= parts.all - 1 else 1}f}"
            remark = (
                f"in {percent(parts.drawn)} of trials"
                if slices == 1
                else f"{made} of {parts.all:,.0f}"
            )
        elif draws.scheduled.reasons[name].kind == "observed" and parts.all < slices:
            remark = f"observed in {slices - parts.all:,.0f}"
        bars.append(VariableBar(name, parts, remark, group))

    def place(bar: VariableBar) -> tuple[object, ...]:
        kind = draws.scheduled.reasons[bar.name].kind
        hardly_skipped = bar.parts.skipped_share < 0.02
        skipped = 0 if hardly_skipped else -bar.parts.skipped
        return bar.group, skipped, kind != "of interest", -bar.parts.skipped, -bar.parts.drawn

    return sorted(bars, key=place)


def bars_table(bars: list[VariableBar]) -> pd.DataFrame:
    rows = [
        {"variable": bar.name}
        | {title: getattr(bar.parts, part) for part, (title, _) in PARTS.items()}
        | {"remark": bar.remark}
        for bar in bars
    ]
    return pd.DataFrame(rows)


def _totals(total: DrawParts) -> list[tuple[str, str, float]]:
    """Each part, its words and its share of the whole."""
    shares = {part: getattr(total, part) / (total.all or 1) for part in PARTS}
    return [(part, f"{percent(shares[part])} {PARTS[part][0]}", shares[part]) for part in PARTS]


def view_data(draws: Draws, bars: list[VariableBar]) -> dict[str, Any]:
    """For viewer/draws. A bar that fills its row is drawn in every slice."""
    slices = len(draws.run.ess)
    return {
        "totals": [
            {"part": part, "text": text, "share": share}
            for part, text, share in _totals(draws.total)
        ],
        "scale": f"a full bar is all {slices:,} slices"
        if slices > 1
        else "a full bar is every trial",
        "bars": [
            {
                "name": bar.name,
                "remark": bar.remark,
                "group": bar.group,
                "shares": [getattr(bar.parts, part) / slices for part in PARTS],
            }
            for bar in bars
        ],
    }


def slide(draws: Draws, bars: list[VariableBar], network_name: str) -> str:
    """The same chart as an SVG file, with a slide's proportions."""
    shown = bars[:_SLIDE_BARS]
    pitch = min(46, (_SLIDE_HEIGHT - 190) / len(shown))
    size = min(18, pitch - 1)
    left = 50 + min(380, max(text_width(bar.name, size) for bar in shown))
    right = _SLIDE_WIDTH - 50 - min(380, max(text_width(bar.remark, size) for bar in shown))

    def text(x: float, y: float, said: str, size: float, anchor: str = "start") -> str:
        place = f'x="{x:.0f}" y="{y:.1f}" font-size="{size:.0f}" text-anchor="{anchor}"'
        return f'<text {place} dominant-baseline="middle">{escape(said)}</text>'

    def box(x: float, y: float, width: float, height: float, fill: str) -> str:
        size = f'width="{width:.1f}" height="{height:.1f}"'
        return f'<rect x="{x:.1f}" y="{y:.1f}" {size} fill="{fill}"/>'

    marks = [box(0, 0, _SLIDE_WIDTH, _SLIDE_HEIGHT, "white")]
    marks.append(text(40, 40, f"{TITLE}: {network_name}", 28))
    marks.append(text(40, 80, draws.total.sentence(), 20))
    for index, (part, said, _) in enumerate(_totals(draws.total)):
        x = 40.0 + 300 * index
        marks += [box(x, 110, 24, 20, PARTS[part][1]), text(x + 32, 121, said, 18)]
    for index, bar in enumerate(shown):
        x, y = left, 150 + index * pitch
        marks.append(text(left - 10, y + 0.4 * pitch, bar.name, size, "end"))
        marks.append(text(right + 10, y + 0.4 * pitch, bar.remark, size))
        for part, (_, fill) in PARTS.items():
            width = (right - left) * getattr(bar.parts, part) / len(draws.run.ess)
            marks.append(box(x, y, width, 0.8 * pitch, fill))
            x += width
    if left_out := len(bars) - len(shown):
        more = f"The CSV file has {words.count(left_out, 'more variable')}."
        marks.append(text(40, _SLIDE_HEIGHT - 22, more, 16))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_SLIDE_WIDTH}" height="{_SLIDE_HEIGHT}" '
        f'font-family="Helvetica, Arial, sans-serif">{"".join(marks)}</svg>'
    )


def stacked(by_variable: Mapping[str, DrawParts], slices: int) -> Chart:
    """The same chart as a Plotly figure. The irrelevant variables share one bar."""
    shown = {name: parts for name, parts in by_variable.items() if parts.drawn or parts.skipped}
    names = sorted(shown, key=lambda name: (-shown[name].skipped, -shown[name].drawn))
    bars = [(name, shown[name]) for name in names[:_FIGURE_BARS]]
    irrelevant = [name for name, parts in by_variable.items() if parts.irrelevant]
    for rest, noun in ((names[_FIGURE_BARS:], "more"), (irrelevant, "irrelevant")):
        if rest:
            mean = DrawParts(
                *(part / len(rest) for part in draw_parts.total(map(by_variable.__getitem__, rest)))
            )
            bars.append((f"{len(rest):,} {noun}, on average" if rest[1:] else rest[0], mean))
    table = bars_table([VariableBar(name, parts, "", "") for name, parts in bars])
    figure = charts.blank_figure(f"draws in a trial of {words.count(slices, 'slice')}", "")
    labels = [charts.plain(name) for name, _ in bars]
    for title, fill in PARTS.values() if bars else ():
        red, green, blue, *alpha = bytes.fromhex(fill[1:])
        colour = f"rgba({red},{green},{blue},{alpha[0] / 255 if alpha else 1:.2f})"
        figure.add_bar(orientation="h", y=labels, x=table[title], name=title, marker_color=colour)
    figure.update_yaxes(type="category", autorange="reversed", dtick=1, ticklabelstandoff=6)
    figure.update_layout(barmode="stack", showlegend=True, height=90 + 24 * len(bars))
    return Chart(TITLE, figure, table.drop(columns="remark", errors="ignore"))


def spread(run: Simulation, variable: str) -> Chart:
    shares = result_details.draw_counts(run, variable) / result_details.trial_count(run)
    table, slices = shares.rename(_SHARE).reset_index(), len(run.ess)
    figure = charts.blank_figure(f"slices in which a trial draws it, of {slices:,}", "trials")
    figure.add_bar(x=table["draws"], y=table[_SHARE], marker_color=MADE, width=1, name="")
    figure.update_xaxes(range=[-0.6, slices + 0.6]).update_yaxes(tickformat=".0%")
    return Chart(f"Draws of {variable}, across trials", figure.update_layout(margin_t=8), table)
