"""Charts and bars that can be told apart and read."""

import pandas as pd
import pytest

from explorer.drawing import charts
from explorer.drawing.node_labels import Entry, column_face, row_face
from explorer.drawing.text_fitting import text_width


@pytest.mark.parametrize("banded", [False, True])
@pytest.mark.parametrize("count", [8, 12])
def test_every_value_has_a_look_of_its_own(count, banded):
    table = charts.long({f"v{n}": [0.1, 0.2] for n in range(count)}, "slice", "value", "p")
    table = table.assign(low=0.0, high=0.3) if banded else table
    figure = charts.lines("P", table, "slice", "p", "value", colours=charts.VALUE_COLOURS).figure
    lines = [trace.line for trace in figure.data if trace.name]
    assert len({(line.color, line.dash) for line in lines}) == count
    assert len({line.color for line in lines}) == 8


def test_no_chart_shortens_a_number_with_a_prefix():
    figure = charts.bars("Draws", pd.DataFrame({"x": ["A"], "y": [0.841]}), "x", "y").figure
    assert not figure.data[0].texttemplate.endswith("s}")
    assert figure.layout.yaxis.exponentformat == figure.layout.xaxis.exponentformat == "power"


@pytest.mark.parametrize("p", [n / 10 for n in range(11)])
@pytest.mark.parametrize("name", ["10 to 20", "", "on", "a long name"])
def test_no_bar_ends_within_a_number(name, p):
    entries = [Entry(name, p, beside=1 - p), Entry(name, 1 - p, beside=p)]
    for face in (column_face(entries, 3, [], ""), row_face(entries, 3, "", True, "")):
        numbers = [words for words in face.words if any(map(str.isdigit, words.text))]
        assert len(numbers) == (6 if name == "10 to 20" else 4)
        for number in numbers:
            width = text_width(number.text)
            left = number.x - {"start": 0, "middle": width / 2, "end": width}[number.anchor]
            top = number.y - 0.72 * number.size  # a digit's height
            for bar in face.bars:
                beside = bar.x >= left + width or bar.x + bar.width <= left
                covers = bar.x <= left + 0.1 and left + width <= bar.x + bar.width + 0.1
                assert beside or covers or bar.y >= number.y or bar.y + bar.height <= top
