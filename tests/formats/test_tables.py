"""Tables of cases as people keep them: missing words, spellings, totals, weights and ranges."""

import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import engine
import sample_networks
from engine.cases.cases import parse_cases
from engine.cases.choices import choices_from
from engine.cases.survey import survey_cases
from engine.evidence.ranges import Ranges, range_names
from engine.names import identifier
from engine.notes import kind_of
from tests.support.networks import sample

TABLES = Path(__file__).parents[1] / "cases" / "tables"
FROST = engine.load(TABLES / "counts.yaml")


def said(result, kind):
    return " ".join(note for note in result.notes if kind_of(note) == kind)


def column(cells, **choices):
    """A column's values and notes. Its cases must be read as they were counted."""
    text = "X,Y\n" + "".join(f"{cell},{y}\n" for cell in cells.split("|") for y in "aab")
    survey = survey_cases(text, choices=choices_from(**choices)).using(["X", "Y"])
    read = survey.cases(text).values["X"]
    counts = survey.columns[0].counts
    assert tuple(np.bincount(read[read >= 0], minlength=len(counts))) == counts
    return set(survey.columns[0].words), " ".join(map(str, survey.assumptions()))


@pytest.mark.parametrize(
    ("name", "variable", "values"),
    [
        ("dipstick", "Protein", {"-", "+", "++"}),
        ("region", "Region", {"NA", "EU", "APAC"}),
        ("genotype", "Genotype", {"RR", "Rr", "rr", "Rw"}),
    ],
)
def test_what_can_be_a_real_value_is_kept_and_decides_the_other_column(name, variable, values):
    network = engine.fit(None, TABLES / f"{name}.csv", smoothing=0).network
    assert set(network.variables[variable]) == values and len(network.arcs()) == 1


@pytest.mark.parametrize(
    ("cells", "choices", "values", "note"),
    [
        ("yes|no|NA|-|?", {}, "yes|no", "X: “NA” in 3 cells, “-” in 3 cells and “?” in 3 cells"),
        ("M|F|NA", {}, "M|F", "taken as missing (X: “NA” in 3 cells)"),
        ("1|2|None|unknown|#DIV/0!", {}, "1|2", "“unknown” in 3 cells"),
        ("None|Mild|Severe", {}, "None|Mild|Severe", "kept as values"),
        ("-|1+|2+", {}, "-|1+|2+", "kept as values"),
        ("*|**|***", {}, "*|**|***", "kept as values"),
        ("Na|K|Ca", {}, "Na|K|Ca", "kept as values"),
        ("1|2|-999", {}, "1|2|-999", "may mean missing (X: “-999” in 3 cells)"),
        ("1|2|-999.0", {"missing": "-999"}, "1|2", "taken as missing"),
        ("EU|US|NA", {"missing": ["NA"]}, "EU|US", "taken as missing"),
        ("yes|no|NA|?", {"missing": "?"}, "yes|no|NA", "(X: “?” in 3 cells)"),
        ("yes|no|NA|?", {"missing": "X="}, "yes|no|NA|?", ""),
        ("yes|no|NA|", {"missing": []}, "yes|no|NA", ""),
        ("yes|yes|Yes|no", {}, "yes|no", "(X: “Yes” as “yes” in 3 cells)"),
        ("yes|Yes|no", {"merge": False}, "yes|Yes|no", ""),
        ("AABB|AaBb|aabb", {}, "AABB|AaBb|aabb", "kept apart"),
        ("RR|RR|rr|w", {"merge": True}, "RR|w", "“rr” as “RR”"),
    ],
)
def test_missing_words_and_spellings_are_counted_and_can_be_decided(cells, choices, values, note):
    found, notes = column(cells, **choices)
    assert found == set(values.split("|")) and note in notes and bool(note) == bool(notes)


def test_with_a_network_too_missing_and_merged_cells_are_counted():
    table = pd.DataFrame({"Frost": ["yes", "YES", "no", "n.a."], "Loss": ["-", "-", "no", "yes"]})
    result = engine.fit(FROST, table)
    assert "Frost: “n.a.” in 1 cell; Loss: “-” in 2 cells" in said(result, "missing-cells")
    assert "“YES” as “yes” in 1 cell" in said(result, "spellings")
    with pytest.raises(engine.TsarError, match="Loss has no value -"):
        engine.fit(FROST, table, missing=["n.a."])
    with pytest.raises(engine.TsarError, match="Frost has no value YES"):
        engine.check(FROST, table, merge=False)
    with pytest.raises(engine.TsarError, match="No column is named Frots"):
        engine.fit(FROST, table, missing="Frots=x")


def test_the_command_names_the_flag_that_decides(tsar):
    command = "fit", "--cases", TABLES / "region.csv", "--json"
    assert "(--missing)" in tsar(*command)[2]
    assert json.loads(tsar(*command, "--missing", "NA")[1])["variables"]["Region"] == ["APAC", "EU"]


def test_a_total_row_is_no_case():
    result = engine.fit(None, TABLES / "total_row.csv", smoothing=0)
    assert result.cases == 60 and "line 62 (Total)" in said(result, "summary-rows")
    assert engine.fit(result.network, TABLES / "total_row.csv").cases == 60


@pytest.mark.parametrize(
    ("rows", "cases"),
    [
        ("a,1,5|b,2,5|a,4,6|Totals:,7,16", 3),
        ("a,1,5|b,2,5|a,4,6|,,|Sum,7,16|Mean,2.3,5.3|Max,4,6", 3),
        ("a,1,5|b,2,5|a,4,6|,7,", 3),
        ("a,1,5|b,2,5|a,4,6|Total,7,|Total,14,", 3),
        ("a,1,5|b,2,5|a,4,6|Yhteensä,7,16", 3),
        ("a,1,5|a,2,5|a Total,3,10|b,4,6|b,1,1|b Total,5,7|Grand Total,8,17", 4),
        ("Total,7,16|a,1,5|b,2,5|a,4,6", 3),
        ("total,1,5|partial,2,5|partial,4,6|total,9,9", 4),
        ("good,1,5|average,2,5|poor,4,6|average,9,9", 4),
        ("a,1,5|b,2,5|c,3,6|d,6,9", 4),
    ],
)
def test_rows_that_sum_up_the_others_are_told_from_cases(rows, cases):
    assert survey_cases("G,X,Y\n" + rows.replace("|", "\n")).rows == cases


@pytest.mark.parametrize(
    ("first", "is_case"),
    [
        (",kg,mg", False),
        ("text,int,float", False),
        ("-,[%],", False),
        (",refused,", True),
        ("a,refused,lost", True),
        (",<5,<LOD", True),
        (",NA,unknown", True),
        ("c,lost,5", True),
    ],
)
def test_a_row_of_units_is_told_from_a_case(first, is_case):
    text = f"G,X,Y\n{first}\na,1,5\nb,2,5\na,4,6\nb,4,5"
    survey = survey_cases(text)
    assert survey.rows == 4 + is_case
    assert ("units-row" in {note.kind for note in survey.assumptions()}) != is_case
    assert len(survey.cases(text)) == survey.rows


def test_a_loggers_series_is_the_same_with_its_units(tmp_path):
    rows = "".join(f"{t},{t * 7 % 23 / 4},{t * 5 % 17}\n" for t in range(60))
    (plain := tmp_path / "a.csv").write_text(f"t,Level,Flow\n{rows}")
    (logged := tmp_path / "b.csv").write_text(f"t,Level,Flow\ns,m,l/s\n{rows}")
    wanted = engine.fit(None, plain).network
    for network in None, wanted:
        result = engine.fit(network, logged)
        assert "Line 2 holds units" in said(result, "units-row")
        assert result.network.dynamic and result.network.variables == wanted.variables
        assert result.log_likelihood == engine.fit(network, plain).log_likelihood


@pytest.mark.parametrize("cuts", [(0.5,), (-10, -2.5, 0, 0.125, 1500), (-3e-7, 1e-7, 2e20)])
def test_our_own_ranges_are_read_back_from_identifiers(cuts):
    numbers = np.array([*cuts, *(np.array(cuts) - np.abs(cuts) / 100 - 1e-9)])
    ranges = Ranges([identifier(name) for name in range_names(cuts)])
    assert (ranges.place(numbers) == np.digitize(numbers, cuts)).all()


@pytest.mark.parametrize("extension", ["xdsl", "net", "bif", "xml"])
def test_fitting_a_saved_network_again_gives_the_same_numbers(extension, tmp_path, recwarn):
    first = engine.fit(None, TABLES / "dose.csv", smoothing=0).network
    engine.save(first, path := tmp_path / f"dose.{extension}")
    again = engine.fit(engine.load(path), TABLES / "dose.csv", smoothing=0).network
    for name in first.variables:
        before, after = (engine.exact(each).estimates[name] for each in (first, again))
        assert np.allclose(before, after)


@pytest.mark.parametrize(
    ("typed", "cuts"),
    [
        ("20,000, 40,000", (20000, 40000)),
        ("20,000,40,000", (20000, 40000)),
        ("12,500", (12500,)),
        ("100,200", (100, 200)),
        ("18,65", (18, 65)),
        ("2,5; 7,5", (2.5, 7.5)),
        ("1,250.5 30", (30, 1250.5)),
    ],
)
def test_typed_cuts_may_mark_thousands(typed, cuts):
    survey = survey_cases("Pay\n" + "\n".join(str(n * 2500.5) for n in range(30)))
    assert survey.with_cuts({"Pay": typed}).columns[0].cuts == cuts


def test_names_that_a_spreadsheet_would_run_come_back_as_they_were(tsar, tmp_path):
    values = {"+x": ("+", "-", "=a"), "@y": ("-b", "c")}
    trees = {"+x": engine.Leaf([0.3, 0.3, 0.4]), "@y": engine.Leaf([0.5, 0.5])}
    engine.save(engine.Network(values, trees), tmp_path / "n.yaml")
    tsar("generate", tmp_path / "n.yaml", "--cases", 60, "-o", tmp_path / "c.csv")
    found = engine.fit(None, tmp_path / "c.csv").network.variables
    assert {name: set(own) for name, own in found.items()} == {n: set(v) for n, v in values.items()}


@pytest.mark.parametrize("network", [FROST, None])
@pytest.mark.parametrize("scale", [1, 0.25])
def test_a_column_of_counts_weighs_the_rows(network, scale):
    table = pd.read_csv(TABLES / "counts.csv").eval(f"count = count * {scale}")
    fitted = engine.fit(network, table, weight="count", smoothing=0).network
    assert list(fitted.variables) == ["Frost", "Loss"]
    assert engine.exact(fitted).estimates["Frost", "yes"].item() == pytest.approx(0.2)
    loss = engine.exact(fitted, {"Frost": "yes"}).estimates["Loss", "yes"].item()
    assert loss == pytest.approx(0.8)
    assert "name it as the weight" in said(engine.fit(network, table), "weights")


def test_weights_may_be_shares_and_a_weight_of_0_leaves_its_row_out():
    text = "Frost,Loss,p\nyes,yes,.16\nyes,no,.04\nno,yes,0\nno,no,.8\n"
    result = engine.fit(FROST, pd.read_csv(io.StringIO(text)), weight="p", smoothing=0)
    assert np.allclose(result.network.cpts["Loss"].branches, [[0.8, 0.2], [0, 1]])
    assert "A weight of 0 leaves out 1 row" in said(result, "weights")


@pytest.mark.parametrize("hidden", [[], ["Soil"]])
def test_check_finds_in_a_table_of_counts_what_it_finds_in_the_cases(hidden):
    network = sample("greenhouse")
    cases = pd.read_csv(sample_networks.cases_path("greenhouse"), dtype=str, na_filter=False)
    cases = cases.drop(columns=hidden)
    whole = engine.check(network, cases)
    counted = engine.check(network, cases.value_counts().reset_index(), weight="count")
    assert counted.log_likelihood == pytest.approx(whole.log_likelihood)
    for key in ("variable", "kind"):
        assert counted.findings[key].tolist() == whole.findings[key].tolist()


@pytest.mark.parametrize(
    ("weight", "message"),
    [("-1", "line 3: The weight in n is '-1'"), ("x", "is 'x'"), ("", "is empty"), ("inf", "inf")],
)
def test_a_bad_weight_is_refused_by_its_line(weight, message):
    with pytest.raises(engine.TsarError, match=message):
        parse_cases(f"Frost,n\nyes,1\nno,{weight}\n", FROST, choices=choices_from(weight="n"))


def test_check_takes_a_weight_on_the_command_line(tsar):
    command = "check", TABLES / "counts.yaml", "--cases", TABLES / "counts.csv", "--json"
    total = pd.read_csv(TABLES / "counts.csv")["count"].sum()
    assert json.loads(tsar(*command, "--weight", "count")[1])["cases"] == total
    assert "No column is named cuont. Did you mean count?" in tsar(*command, "--weight", "cuont")[2]


def test_a_second_split_that_refines_a_group_of_values_is_no_finding():
    rng = np.random.default_rng(0)
    a, b = rng.integers(4, size=4000), rng.integers(2, size=4000)
    chance = np.where(a == 0, 0.02, np.where(b == 0, 0.98, 0.2 + 0.2 * a))
    table = pd.DataFrame({"A": a, "B": b, "C": (rng.random(4000) < chance).astype(int)})
    trees = {"A": engine.Leaf([0.25] * 4), "B": engine.Leaf([0.5] * 2), "C": engine.Leaf([0.5] * 2)}
    values = {"A": list("0123"), "B": list("01"), "C": list("01")}
    start = engine.Network(values, trees, declared_arcs={"C": ("A", "B")})
    grown = engine.fit(start, table, grow=True).network
    nodes = engine.trees.walk(grown.cpts["C"])
    assert any(getattr(node, "variable", "") in context for _, node, context in nodes)
    assert engine.check(grown).findings.empty
