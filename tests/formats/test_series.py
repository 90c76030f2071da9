"""Time series as people keep them: one series, other clocks, a column per slice, and traits."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import engine
from engine.cases.cases import parse_cases
from engine.cases.choices import choices_from
from engine.cases.survey import survey_cases
from engine.learning.fixed_traits import chance_of_change

TABLES = Path(__file__).parents[1] / "cases" / "tables"
CHAIN = engine.load(TABLES / "chain.yaml")
LEVELS = ["low", "low", "high", "low", "high", "high"]


def series(times, heading="t"):
    return f"{heading};Level\n" + "".join(f"{t};{v}\n" for t, v in zip(times, LEVELS, strict=False))


def test_one_series_makes_a_dynamic_network():
    result = engine.fit(None, TABLES / "series.csv", smoothing=0)
    low = result.network.variables["Level"].index("low")
    assert result.network.cpts["Level"].branches[low][low] == pytest.approx(0.9)
    assert "time series of 1 sequence and 200 slices" in result.notes[0]


@pytest.mark.parametrize("network", [CHAIN, None])
@pytest.mark.parametrize("name", ["long", "from_one", "wide"])
def test_every_layout_gives_the_same_numbers(name, network):
    fitted = engine.fit(network, TABLES / f"{name}.csv", smoothing=0).network
    assert engine.exact(fitted, slices=1).estimates["Level", "low"].item() == pytest.approx(2 / 3)
    if network:
        assert fitted.cpts["Level"].branches[0][1] == pytest.approx(2 / 3)


def test_dates_as_numbers_make_short_sequences():
    survey = survey_cases(data := (TABLES / "dates.csv").read_bytes())
    assert survey.cases(data).starts.tolist() == [True, False, True, False]


@pytest.mark.parametrize(
    ("times", "step"),
    [
        ("1|2|3|5", "starts at 1"),
        ("1999|2000|2001|2003", "a step of 1"),
        ("1990|1995|2000|2010", "a step of 5"),
        ("-1|0|1|3", "a step of 1"),
        ("0,1|0,2|0,3|0,5", "a step of 0.1"),
        ("20240130|20240131|20240201|20240203", "1 day"),
        ("202311|202312|202401|202403", "1 month"),
        ("2024-01-31|2024-02-29|2024-03-31|2024-05-31", "1 month"),
        ("2023-12-25|2024-01-01|2024-01-08|2024-01-22", "1 week"),
        ("2019-07-01|2020-07-01|2021-07-01|2023-07-01", "1 year"),
        ("30.01.2024|31.01.2024|01.02.2024|03.02.2024", "1 day"),
        ("1/30/24|1/31/24|2/1/24|2/3/24", "1 day"),
        ("Nov 2023|Dec 2023|Jan 2024|Mar 2024", "1 month"),
        ("2023Q3|2023Q4|2024Q1|2024Q3", "3 months"),
        ("2023-W51|2023-W52|2024-W01|2024-W03", "1 week"),
        ("9:30|9:45|10:00|10:30", "15 minutes"),
        ("2024-01-01 23:00|2024-01-02 00:00|2024-01-02 01:00|2024-01-02 03:00", "1 hour"),
    ],
)
def test_other_clocks_become_slices_and_a_gap_stays_a_gap(times, step):
    text = series(times.split("|"))
    cases, survey = parse_cases(text, CHAIN), survey_cases(text)
    assert cases.values["Level"].tolist() == [0, 0, 1, -1, 0]
    assert step in cases.notes[0].cause and "skips 1 slice" in cases.notes[0].cause
    assert survey.dynamic and survey.cases(text).lines.tolist() == [2, 3, 4, 0, 5]


def test_a_weekend_is_no_gap_in_working_days():
    cases = parse_cases(series(pd.bdate_range("2024-01-03", periods=6).date), CHAIN)
    assert len(cases) == 6 and "1 working day" in cases.notes[0].cause


def test_uneven_times_are_refused_or_read_as_separate_cases():
    text = series(["2024-01-01", "2024-01-08", "2024-01-15", "2024-01-25"])
    with pytest.raises(engine.TsarError, match=r"line 5: .* not evenly spaced: 2024-01-25"):
        parse_cases(text, CHAIN)
    survey = survey_cases(text)
    assert not survey.dynamic and "not evenly spaced" in survey.assumptions()[0].cause
    dated = parse_cases(text.replace("t;", "Date;"), CHAIN)
    assert "Date does not go in even steps" in dated.notes[1].cause


def test_a_column_of_dates_orders_a_dynamic_networks_rows_and_may_make_a_new_one():
    days = pd.date_range("2024-01-01", periods=6)[::-1]
    text = series(days.date, "Date")
    assert parse_cases(text, CHAIN).lines.tolist() == [7, 6, 5, 4, 3, 2]
    survey = survey_cases(text)
    assert not survey.dynamic and "Date goes in even steps" in survey.assumptions()[0].cause
    table = pd.DataFrame({"Level": LEVELS}, days)
    assert engine.fit(None, table, series=True).network.dynamic


def test_whole_numbers_skip_slices_unless_their_column_is_named_as_the_time():
    text = series([0, 2, 4])
    assert len(parse_cases(text, CHAIN)) == 5
    assert "no two rows are neighbours" in parse_cases(text, CHAIN).notes[0].cause
    assert len(parse_cases(text, CHAIN, choices=choices_from(time="t"))) == 3
    assert len(survey_cases(text).cases(text)) == 3


def test_one_bad_time_does_not_turn_sequences_into_separate_cases():
    with pytest.raises(engine.TsarError, match="line 4: The slice is 'x'"):
        survey_cases("case,t,Level\n1,0,low\n1,1,high\n1,x,low\n")


def test_a_column_such_as_patient_parts_repeated_times():
    text = "Patient,t,Level\n" + "".join(f"p{i // 3},{i % 3},{v}\n" for i, v in enumerate(LEVELS))
    assert parse_cases(text, CHAIN).count == survey_cases(text).cases(text).count == 2


@pytest.mark.parametrize(
    "header",
    [
        "Level_0,Level_1,Level_2",
        "Level,Level.1,Level.2",
        "Level,Level_2,Level_3",
        "Level t1,Level t2,Level t3",
        "Level[0],Level[1],Level[2]",
        "Level_t-1,Level_t,Level_t+1",
        "Level_lag2,Level_lag1,Level",
        "Level2010,Level2015,Level2020",
        "t0_Level,t1_Level,t2_Level",
    ],
)
def test_a_column_per_slice_is_read_however_it_is_named(header):
    text = f"{header}\nlow,low,high\nhigh,,low\nlow,high,high\n"
    assert parse_cases(text, CHAIN).values["Level"].tolist() == [0, 0, 1, 1, -1, 0, 0, 1, 1]
    assert survey_cases(text).cases(text).values["Level"].tolist() == [1, 1, 0, 0, -1, 1, 1, 0, 0]
    assert not survey_cases(text, choices=choices_from(series=False)).dynamic


def test_numbered_columns_that_may_be_different_questions_are_slices_only_on_request():
    text = "Q1,Q2,Q3\na,b,a\nb,a,b\n"
    assert "may be slices" in survey_cases(text).assumptions()[0].cause
    assert survey_cases(text, choices=choices_from(series=True)).network().variables.keys() == {"Q"}


def test_a_wide_row_has_one_weight_and_one_log_likelihood():
    table = pd.DataFrame({"Level": ["low", "high"], "Level_1": ["low", "low"], "n": [3, 1]})
    fitted = engine.fit(CHAIN, table, weight="n", smoothing=0)
    assert fitted.cases == 4 and fitted.network.initial["Level"] == (0.75, 0.25)
    with pytest.warns(UserWarning, match="."):
        assert np.allclose(np.exp(engine.log_likelihood(CHAIN, table)), [0.3, 0.2])


def test_a_sequence_has_one_weight():
    with pytest.raises(engine.TsarError, match="line 3: This row's weight is 2"):
        parse_cases("t,Level,n\n0,low,1\n1,low,2\n", CHAIN, choices=choices_from(weight="n"))


@pytest.mark.parametrize("header", ["Case,Sex,T,N", "case,Sex,t,N", "Name,Sex,T,N"])
@pytest.mark.parametrize("stage", ["", "T"])
def test_a_tumours_stage_is_no_time(header, stage):
    rows = (f"{i},{'FM'[i % 2]},{stage}{1 + i % 4},{i % 3}\n" for i in range(40))
    network = survey_cases(f"{header}\n{''.join(rows)}").network()
    assert not network.dynamic and list(network.variables) == header.split(",")[1:]


@pytest.mark.parametrize("grow", [False, True])
def test_a_trait_stays_fixed_or_a_note_says_that_it_drifts(grow):
    made = engine.fit(None, TABLES / "group.csv")
    assert chance_of_change(made.network, "Group") == 0
    again = engine.fit(made.network, TABLES / "group.csv", grow=grow)
    assert again.network.cpts["Group"] == made.network.cpts["Group"]
    assert any("stays fixed: Group" in note for note in again.notes)
    steady = pd.DataFrame({"case": [0, 0, 1, 1], "Level": ["low", "low", "high", "high"]})
    assert any("can now change" in note for note in engine.fit(CHAIN, steady, grow=grow).notes)
