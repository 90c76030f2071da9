import io

import pandas as pd
import pytest

from engine import Leaf, Network, TsarError
from engine.cases.observations import parse_observations
from explorer.csv_export import to_csv
from tests.support.networks import awkward_network, sample


def network_of(**variables):
    return Network(variables, {n: Leaf([1 / len(v)] * len(v)) for n, v in variables.items()}, {})


NETWORK = network_of(Wet=("true", "false"), Café=("0", "1", "2"))
CLEAN = "Wet,Café\ntrue,1\n,0\nfalse,\n"
EXPECTED = {"Wet": {0: "true", 1: None, 2: "false"}, "Café": {0: "1", 1: "0", 2: None}}
VARIANTS = {
    **{
        name: CLEAN.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252")
    },
    "crlf": CLEAN.replace("\n", "\r\n"),
    "semicolons": "sep=;\n" + CLEAN.replace(",", ";").replace("1", "1,0"),
    "tabs": CLEAN.replace(",", "\t"),
    "title": "Readings of Wet, March\n\n" + CLEAN,
    "padded title": "Wet,\n" + CLEAN,
    "blank rows": "\n" + CLEAN.replace("\n", "\n\n"),
    "spaces": CLEAN.replace(",", " ,\xa0").replace("\n", " \n"),
    "case": CLEAN.upper(),
    "missing": "Wet,Café\ntrue,1\nNA,0\nfalse,#N/A\n",
    "pandas": pd.read_csv(io.StringIO(CLEAN)).to_csv(),
    "r": '"","Wet","Café"\n"1",TRUE,1\n"2",NA,0\n"3",FALSE,NA\n',
    "slices": "Wet,T,Café,\nfalse,2.0,,\n,,,\ntrue,0,1,\n,1,0,\n",
    "index and slices": "Unnamed: 0,t,Wet,Café\n7,0,true,1\n8,1,,0\n9,2,false\n",
    "line of spaces": CLEAN.replace("1\n", "1\n   \n"),
    "padded end": CLEAN + ",\n,\n",
    "remarks": "Café,Notes,Wet\n1,see t,true\n0,,\n,x,false\n",
    "decomposed": CLEAN.replace("é", "e\u0301"),
}


@pytest.mark.parametrize("data", VARIANTS.values(), ids=VARIANTS)
def test_a_file_as_people_save_it(data):
    assert parse_observations(data, NETWORK).to_dict() == EXPECTED


def test_rows_may_be_sparse_and_an_empty_row_is_a_slice():
    assert parse_observations("t,Wet\n5,true\n", NETWORK).to_dict() == {"Wet": {5: "true"}}
    assert parse_observations("Wet,Café\n,\ntrue,\n", NETWORK)["Wet"].tolist() == [None, "true"]
    assert parse_observations('Wet\n""\ntrue\n\n', NETWORK)["Wet"].tolist() == [None, "true"]


def test_a_declared_name_wins_over_a_convention():
    network = network_of(t=("NA", "none"), T=("a", "A"))
    assert parse_observations("t,T\nNA,A\nNone,a\n", network).to_numpy().tolist() == [
        ["NA", "A"],
        ["none", "a"],
    ]
    assert parse_observations("t,t\n3,NA\n", network).to_dict() == {"t": {3: "NA"}}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Wet\ntrue\n\nfalse\n", "line 3: .* a blank line may be a missing observation or nothing"),
        (",Wet\n0,true\n4,false\n", "line 1: .* may or may not be slices"),
        ("t,Wett\n0,true\n", "line 1: Unknown variable Wett. Did you mean Wet"),
        ("Wett\ntrue\n", "line 1: No header names a variable .* Did you mean Wet"),
        ("Wet\nture\n", "line 2: Wet has no value ture. Did you mean true"),
        ("t,Wet\n1,true\n1,true\n", "line 3: Slice 1 is already given on line 2"),
        ("t,Wet\n-1,true\n", "line 2: The slice is '-1'"),
        ("Wet,wet\ntrue,true\n", "line 1: The column wet stands twice"),
        ("Wet,Café\ntrue,1,2\n", "line 2: This row has 3 cells"),
        ("t,Wet\n1e9,true\n", "line 2: .* limit of 100,000 slices"),
    ],
)
def test_errors_and_ambiguities(text, message):
    with pytest.raises(TsarError, match=f"o.csv, {message}"):
        parse_observations(text, NETWORK, "o.csv")


def test_like_errors_are_one_message_with_their_count():
    with pytest.raises(TsarError) as refusal:
        parse_observations("Wet\n" + "on\non\ntrue\noff\n" * 150 + "dry\n", NETWORK)
    assert str(refusal.value).replace(" Choose from true, false.", "").splitlines() == [
        "line 2: Wet has no value on. (300 lines: 2, 3, 6, 7, 10, …)",
        "line 5: Wet has no value off. (150 lines: 5, 9, 13, 17, 21, …)",
        "line 602: Wet has no value dry.",
    ]


def test_a_loose_match_with_two_candidates_is_refused():
    with pytest.raises(TsarError, match="AB could mean ab or Ab"):
        parse_observations("X\nAB\n", network_of(X=("ab", "Ab")))


def test_a_static_network_takes_one_row():
    with pytest.raises(TsarError, match="line 3: The network is static"):
        parse_observations("Test\npositive\nnegative\n", sample("bayes"))


def test_exported_csv_holds_no_formula_and_reads_back():
    network = awkward_network()
    table = pd.DataFrame(network.variables, dtype=object)
    assert parse_observations(to_csv(table), network).to_dict() == table.to_dict()
    risky = pd.DataFrame({"=A1": ["+x", "-2+3", "@y", " =z", "-2", "a;=1"], "n": [-1.5] * 6})
    assert to_csv(risky).decode("utf-8-sig").splitlines() == [
        '"\'=A1","n"',
        *(f'"{cell}",-1.5' for cell in ["'+x", "'-2+3", "'@y", "' =z", "-2", "a;=1"]),
    ]


SOFT = {
    "plain": "t,Wet=true,Wet=false,Café\n0,0.7,0.3,\n1,,,2\n",
    "loose": "T;wet = FALSE;'Wet=true;café\n0;0,3;0,7;NA\n1;NA;NA;2\n",
    "no slices": "Wet=true\tWet=false\tCafé\n7e-1\t.3\t\n\t\t2\n",
}


@pytest.mark.parametrize("data", SOFT.values(), ids=SOFT)
def test_soft_evidence_is_read_and_survives_export(data):
    table = parse_observations(data, NETWORK)
    assert table.to_dict("list") == {
        "Wet=true": [0.7, None],
        "Wet=false": [0.3, None],
        "Café": [None, "2"],
    }
    assert parse_observations(to_csv(table.reset_index()), NETWORK).equals(table)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("Wet=true,Wet=false\n1,1\n0.7,\n", "line 3: The soft evidence on Wet lacks Wet=false"),
        ("Wet=true\n0.7\n", "line 2: The soft evidence on Wet lacks Wet=false"),
        ("Wet=true,Wet=false\n0,0\n", "line 2: .* every value a likelihood of 0"),
        ("Wet=true,Wet=false\nhigh,1\n", "line 2: Wet=true is high, which is not a likelihood"),
        ("Wet=true,Wet=false\n1,-2\n", "Wet=false is -2"),
        ("Wet=true,Wet=false\n1e999,1\n", "not a likelihood"),
        ("Wet,Wet=true,Wet=false\ntrue,1,2\n", "both a value and soft evidence"),
        ("Wet=true,Wet=flase\n1,2\n", "line 1: .* names no value of Wet. Did you mean false"),
        ("Wet=true,Wet=TRUE\n1,2\n", "stands twice"),
    ],
)
def test_bad_soft_evidence_names_its_line(data, message):
    with pytest.raises(TsarError, match=message):
        parse_observations(data, NETWORK)
