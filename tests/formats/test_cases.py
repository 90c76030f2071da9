import gzip
from dataclasses import replace

import pytest

import engine
from engine import TsarError
from engine.cases.cases import parse_cases
from engine.errors import LimitError
from engine.simulation.generate import generate, generate_cases
from tests.support.networks import awkward_network, sample

CAR, UMBRELLA = sample("diagnosis"), sample("umbrella")
RAIN, DRY = UMBRELLA.variables["Rain"]


def columns(cases):
    return {name: column.tolist() for name, column in cases.values.items()}


@pytest.mark.parametrize(
    ("data", "lines"),
    [
        ("Fuel,Lights\nsome,dim\nnone,\n,off\n", [2, 3, 4]),
        ("Fuel;Lights\r\nsome;dim\r\nnone;NA\r\n?;off\r\n;\r\n".encode("utf-16"), [2, 3, 4]),
        ("My cars\n\nid\tFUEL\tlights\n1\tSome\tdim\n2\tnone\t*\n3\tN/A\t OFF \n", [4, 5, 6]),
        ('Fuel,note,Lights\nsome,"a,\nb",dim\n\n# a remark\nnone\n,x,off,\n', [3, 6, 7]),
        ('Fuel, Lights\n"some", "dim"\nnone, -\nnan, off', [2, 3, 4]),
        ("Fuel Lights\nsome   dim\nnone   *\n*      off\n", [2, 3, 4]),
        pytest.param(  # gzip stamps the time, and every worker must find the same test names
            gzip.compress(b",Fuel,Lights,Engine\n0,some,dim,\n1,none,,\n2,,off,\n"),
            [2, 3, 4],
            id="gzip",
        ),
    ],
)
def test_files_as_people_save_them(data, lines):
    cases = parse_cases(data, CAR)
    assert columns(cases) == {"Fuel": [0, 1, -1], "Lights": [1, -1, 2]}
    assert cases.lines.tolist() == lines and cases.starts.all()


def test_values_that_look_like_numbers_or_gaps_are_still_values():
    network = replace(CAR, variables={**CAR.variables, "Lights": ("01", "1", "None")})
    assert columns(parse_cases("Lights\n1\n01\nNone\nNA\n", network)) == {"Lights": [1, 0, 2, -1]}


def test_extra_columns_are_named_with_the_variable_they_may_mean():
    [note] = parse_cases("Owner,Fuel,Batery\nx,some,good\n", CAR).notes
    assert "left out: Owner and Batery. Batery: Did you mean Battery?" in str(note)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("id,Lights\n1,dim\n\n2,dimm\n3,dimm\n", "line 4: In column 2: Lights has no value dimm."),
        ("Fuel,Lights\nsome,dim\nsome,dim,off\n", "line 3: This row has 3 cells"),
        ('Fuel,Lights\nsome,dim\nsome,"dim\nnone,off\n', "line 3: A quote is never closed."),
        ("Fuel,fuel\nsome,some\n", "line 1: The column fuel stands twice."),
        ("Fuel,Lights\n", "There are no cases"),
        ("Fuel,Lights\nNA,NA\n", "There are no cases"),
        ("a,b\n1,2\n", "No header names a variable"),
        ("t,b\n1,2\n", "No column names a variable"),
    ],
)
def test_a_refusal_names_the_place(data, message):
    with pytest.raises(TsarError) as refusal:
        parse_cases(data, CAR, "cars.csv")
    assert str(refusal.value).startswith("cars.csv") and message in str(refusal.value)


def test_sequences_are_gathered_and_skipped_slices_are_filled_in():
    text = f"case,t,Rain\nb,1,{DRY}\na,0,{RAIN}\nb,0,{RAIN}\na,2,{DRY}\n,3,{RAIN}\n"
    cases = parse_cases(text, UMBRELLA)
    assert columns(cases) == {"Rain": [0, 1, 0, -1, 1, 0]}
    assert cases.column("Rain'").tolist() == [-1, 0, -1, 0, -1, 1]
    assert cases.lines.tolist() == [4, 2, 3, 0, 5, 6] and not cases.notes


def test_without_case_and_t_the_rows_are_one_sequence():
    cases = parse_cases(f"Rain,Umbrella\n{RAIN},\n,\n\n{DRY},\n,\n", UMBRELLA)
    assert columns(cases) == {"Rain": [0, -1, 1]} and "one sequence" in cases.notes[0].cause


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (f"t,Rain\n0,{RAIN}\n1,{RAIN}\n0,{DRY}\n", "line 4: Slice 0 is already given on line 2"),
        (f"t,Rain\n0,{RAIN}\nnoon,{RAIN}\n", "line 3: The slice is 'noon'"),
        (f"Rain\n{RAIN}\n\n{DRY}\n", "line 3: In a file with one column"),
        (f"t,Rain\n0,{RAIN}\n20000000,{RAIN}\n", "the limit is 12,500,000"),
    ],
)
def test_slices_that_cannot_be_placed_are_refused(data, message):
    with pytest.raises(TsarError, match=message):
        parse_cases(data, UMBRELLA)


def test_too_many_cases_are_refused_before_they_are_read_or_drawn(monkeypatch):
    monkeypatch.setattr("engine.limits.MAX_CASES_CELLS", 60)
    assert len(parse_cases("Fuel\n" + "some\n" * 10, CAR)) == 10
    with pytest.raises(LimitError, match="the limit is 10"):
        parse_cases("Fuel\n" + "no such value\n" * 11, CAR)
    with pytest.raises(LimitError):
        generate_cases(CAR, 11)


@pytest.mark.parametrize("network", [CAR, awkward_network()], ids=["static", "dynamic"])
def test_generated_cases_read_back_whole(tsar, tmp_path, network):
    engine.save(network, tmp_path / "n.yaml")
    assert tsar("generate", tmp_path / "n.yaml", "--cases", 7, "-o", tmp_path / "c.csv")[0] == 0
    cases = parse_cases((tmp_path / "c.csv").read_bytes(), network)
    truth = generate_cases(network, 7)[1]
    assert columns(cases) == {name: truth[name].cat.codes.tolist() for name in network.variables}
    assert cases.starts.sum() == 7 and not cases.notes


def test_a_model_that_observes_after_an_action_has_no_reading_at_slice_0():
    late = replace(UMBRELLA, observed_from=1)
    seen, truth = generate(late, 4, seed=3)
    assert seen.equals(generate(UMBRELLA, 4, seed=3)[0].loc[1:]) and len(truth) == 4
    table = generate_cases(late, 2, 2)[0]
    assert table.isna().to_numpy().tolist() == [[False, True], [False, False]] * 2
    seen = UMBRELLA.variables["Umbrella"][0]
    assert columns(parse_cases(f"Umbrella\n{seen}\n", late)) == {"Umbrella": [-1, 0]}
    early = parse_cases(f"case,t,Umbrella\n1,0,{seen}\n1,1,{seen}\n", late)
    assert columns(early) == {"Umbrella": [-1, 0]} and "left out" in early.notes[0].cause
