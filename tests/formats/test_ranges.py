import io

import numpy as np
import pandas as pd
import pytest

import engine
from engine.cases.cases import parse_cases
from engine.cases.observations import parse_observations
from engine.cases.survey import survey_cases
from engine.policies import even


def read(values, cells):
    network = engine.Network({"X": values}, {"X": even(len(values))})
    return (
        parse_cases("X;\n" + "".join(f"{cell};\n" for cell in cells), network).values["X"].tolist()
    )


@pytest.mark.parametrize(
    ("values", "of_5_and_10"),
    [
        ("<5|5-10|10+", [1, 2]),
        ("< 5|5 – 10|> 10", [1, 1]),
        ("<=5|5-10|>=10", [0, 2]),
        ("≤5|5 < x ≤ 10|x > 10", [0, 1]),
        ("[0,5)|[5,10)|[10,Inf)", [1, 2]),
        ("(-inf, 5.0]|(5.0, 10.0]|(10.0, inf]", [0, 1]),
        ("'(-inf-5]'|'(5-10]'|'(10-inf)'", [0, 1]),
        ("[0;5[|[5;10[|[10;2e+01]", [1, 2]),
        ("[0_5]|(5_10]|(10_20]", [0, 1]),
        ("s1_below_5|s2_5_10|s3_10_up", [1, 2]),
        ("0 to 5|5 to 10|10 to INFINITY", [1, 2]),
        ("under 5 kg|5 to under 10 kg|10 kg or more", [1, 2]),
        ("0-4|5-9|10 and over", [1, 2]),
        ("age0_4|age5_9|age10_99", [1, 2]),
        ("0-4_days|5-10_days|11-30_days", [1, 1]),
        ("low (<5)|middle (5-10)|high (>10)", [1, 1]),
        ("up to $5|$5-$10|more than $10", [0, 1]),
        ("0%-5%|5%-10%|10%-100%", [1, 2]),
        ("0,5-5|5-10,5|10,5-1,000", [1, 1]),
    ],
)
def test_a_number_falls_into_the_value_that_names_its_range(values, of_5_and_10):
    cells = [1, "4,5", 7.25, "1.2e1", "NA", 5, 10]
    assert read(values.split("|"), cells) == [0, 0, 1, 2, -1, *of_5_and_10]


def test_negative_ranges_own_numbers_and_names_are_told_apart():
    assert read(("-10--5", "-5-0", "0", "1-3", "many"), [-7, -1, 0, 2, "1-3", "many"]) == [
        *(0, 1, 2, 3, 3, 4)
    ]
    assert read(("<1000", ">=1000"), ['"1,200"', "999", '"$12,000.50"']) == [1, 0, 1]


@pytest.mark.parametrize(
    ("values", "cells", "message"),
    [
        (("low", "high"), range(500), "has no value 0. The same goes for 1, 2, 3, 4 and many more"),
        (("low", "high"), ["a", "low", "b", "b"], "The same goes for b. They stand on 3 lines."),
        (("0-5", "5-10"), [1, 11], "line 3: In column 1: 11 falls into no range of X."),
        (("0-6", "5-10"), [5.5], "5.5 falls into more than one range"),
    ],
)
def test_a_column_of_unknown_values_gets_one_message(values, cells, message):
    with pytest.raises(engine.TsarError) as refusal:
        read(values, cells)
    assert len(refusal.value.problems) == 1 and message in str(refusal.value)


@pytest.mark.parametrize(
    ("cells", "places"),
    [
        ("4,5|1.234,5|2.500|0,125", [0, 2, 2, 0]),
        ("4,5|€ 2.500|1.000.000", [0, 2, 2]),
        ("4|2.500|1.000.000", [0, 2, 2]),
        ("4.5|1,234.5|2,500|0.125", [0, 2, 2, 0]),
        ("4,5|2.500|7.25", [0, 0, 1]),
        ("2.500|7.125|1200", [0, 1, 2]),
    ],
)
def test_the_whole_column_says_whether_a_point_marks_thousands(cells, places):
    values, cells = ("<5", "5-1000", "1000+"), cells.split("|")
    assert read(values, cells) == places
    network = engine.Network({"X": values}, {"X": even(3)}, initial={"X": even(3)})
    for sep in ";,":  # between commas, only the column itself is asked
        text = f"t{sep}X\n" + "".join(f'{t}{sep}"{cell}"\n' for t, cell in enumerate(cells))
        assert parse_observations(text, network)["X"].tolist() == [values[p] for p in places]


@pytest.mark.parametrize(
    ("flow", "places"),
    [("4,5", [2, 1]), ('"1.204,5"', [2, 1]), ("4.5", [0, 1]), ("4", [0, 1]), ("1,200", [0, 1])],
)
def test_another_columns_decimal_commas_make_a_point_mark_thousands(flow, places):
    values = ("<5", "5-1000", "1000+")
    variables = {"Cost": values, "Flow": values, "Grade": ("1.100", "1.200")}
    trees = {name: even(len(own)) for name, own in variables.items()}
    network = engine.Network(variables, trees, initial=trees)
    text = f"t;Cost;Flow;Grade\n0;2.500 €;{flow};1.100\n1;750;7;1.200\n"
    cases, observations = parse_cases(text, network), parse_observations(text, network)
    assert cases.values["Cost"].tolist() == places and cases.values["Grade"].tolist() == [0, 1]
    assert observations["Cost"].tolist() == [values[place] for place in places]
    for notes in cases.notes, observations.attrs.get("notes", ()):
        said = any("in 1 cell: 2.500 is 2500" in str(note) for note in notes)
        assert said == (places[0] == 2)


@pytest.mark.parametrize(
    ("cells", "said"),
    [
        ("2.500|7.125|12", "2 numbers, such as 2.500,"),
        ("2,500|750", "1 number, such as 2,500,"),
        ("2.500|0.125", ""),
        ("2.500|1.000.000", ""),
        ("2,500|1,000,000", ""),
        ("2,500|0,5", ""),
    ],
)
def test_a_note_counts_the_numbers_that_could_be_read_either_way(cells, said):
    values = ("<5", "5-1000", "1000+")
    network = engine.Network({"X": values}, {"X": even(3)}, initial={"X": even(3)})
    text = "t;X\n" + "".join(f"{t};{cell}\n" for t, cell in enumerate(cells.split("|")))
    for notes in (
        parse_cases(text, network).notes,
        survey_cases(text).assumptions(),
        parse_observations(text, network).attrs.get("notes", ()),
    ):
        found = [str(note) for note in notes if "decimals or thousands" in str(note)]
        assert [said in note for note in found] == ([True] if said else [])


@pytest.mark.parametrize(("other", "cost"), [("1.000.000", "2500"), ("192.168.100.200", "2.500")])
def test_another_columns_millions_make_a_point_mark_thousands(other, cost):
    survey = survey_cases(f"Cost;Other\n2.500;{other}\n750;7\n")
    assert set(survey.columns[0].words) == {cost, "750"} and survey.assumptions()


def test_a_new_network_is_the_same_with_points_for_thousands():
    rows = [(cost, f"{cost % 7},5") for cost in range(500, 5000, 37)] * 2
    plain, pointed = (
        "Cost;Flow\n" + "".join(f"{cost:{form}};{flow}\n".replace("_", ".") for cost, flow in rows)
        for form in ("d", "_d")
    )
    assert "4.977" in pointed
    assert survey_cases(pointed).network().variables == survey_cases(plain).network().variables


def table():
    rng, count = np.random.default_rng(0), 300
    return pd.DataFrame(
        {
            "Row": range(count),
            "PatientID": rng.integers(1000, 1100, count),
            "Tag": [f"T{i}" for i in range(count)],
            "Seen": pd.date_range("2020-01-01", periods=count).astype(str),
            "Story": [f"it was a day, like {i % 200}" for i in range(count)],
            "Site": "north",
            "Nothing": None,
            "Pain": rng.choice(["none", "Mild", "mild ", "mild ", "severe", "?"], count),
            "Children": rng.choice([0, 1, 2, 10, np.nan], count),
            "Age": rng.integers(18, 90, count),
            "Claim": rng.exponential(3000, count).round(2) * (rng.random(count) < 0.3),
            "Drift": rng.normal(-2e-7, 1e-7, count),
        }
    )


@pytest.mark.parametrize("options", [{}, {"sep": ";", "decimal": ","}, {"sep": "\t"}])
def test_columns_become_variables_and_the_rest_say_why_not(options):
    text = "Export of 3 May\n\n" + table().to_csv(**options)
    survey = survey_cases(text.encode())
    assert {own.name: own.left_out for own in survey.columns if own.left_out} == {
        **dict.fromkeys(("Row", "PatientID", "Tag"), "it is an identifier"),
        "Seen": "it holds dates or times",
        "Story": "it is free text",
        "Site": "it has only one value",
        "Nothing": "it is empty",
    }
    network, cases = survey.network(), survey.cases(text)
    assert network.variables["Pain"] == ("mild", "none", "severe")
    assert len(network.variables["Children"]) == 4 and not cases.notes
    for own in (column for column in survey.columns if not column.left_out):
        values = cases.values[own.name]
        assert tuple(np.bincount(values[values >= 0])) == own.counts and min(own.counts) > 15
        if own.cuts:
            assert (values == np.digitize(table()[own.name], own.cuts)).all()


@pytest.mark.parametrize("extension", ["yaml", "bif", "xdsl", "net", "xml"])
def test_proposed_ranges_are_still_read_from_a_saved_network(extension, tmp_path, recwarn):
    text = table()[["Age", "Claim"]].to_csv()
    survey = survey_cases(text).with_cuts({"Claim": "1, 500; 2000"})
    engine.save(survey.network(), path := tmp_path / f"new.{extension}")
    numbers = pd.read_csv(io.StringIO(text))["Claim"]
    found = parse_cases(text, engine.load(path)).values["Claim"]
    assert (found == np.digitize(numbers, [1, 500, 2000])).all()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b\n", "There are no cases"),
        ("1.5,2,x\n3,4,y\n", "The first row holds numbers"),
        ("a,a\nx,y\ny,x\n", "The column a stands twice"),
        ("a\nx\nx\n", "No column can be a variable. a is left out"),
    ],
)
def test_a_file_that_makes_no_network_says_why(text, message):
    with pytest.raises(engine.TsarError, match=message):
        survey_cases(text).network()


def test_a_stray_cell_becomes_a_value_and_is_pointed_out():
    text = "Age,Shift\n" + "".join(f"{i % 50},day\n{i % 50},night\n" for i in range(100))
    notes = " ".join(survey_cases(text + "about 40,dya\n").notes())
    assert "may be slips: about 40." in notes and "may be slips: dya." in notes
