"""The study's bar chart. It is plain SVG, since Plotly needs a browser to write a picture."""

from collections.abc import Mapping
from html import escape

from engine.study import StaticStudy

_LEFT, _WIDTH, _TOP, _ROW = 150, 480, 56, 34
_SERIES = (("leaves", "#0072B2"), ("simplified leaves", "#E69F00"))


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
