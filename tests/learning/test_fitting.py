import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import engine
from engine import fit
from engine.cases.sources import read_cases
from engine.inference.slice_potentials import TreeName, leaf_array, tree_of
from engine.learning.families import tree_names
from engine.learning.fitting import fit_leaf, fit_leaves
from engine.learning.missing_cells.likelihood import log_likelihoods
from engine.simulation.generate import generate_cases
from engine.trees import Leaf, Split, split, walk
from engine.trees.grafting import relabel
from tests.support.learning import enumerated_counts, holed_cases
from tests.support.networks import brute_table, random_network

EVEN = Leaf((0.5, 0.5))


def binary(cpts, **more):
    return engine.Network(dict.fromkeys(cpts, ("y", "n")), cpts, **more)


def by(parent, *chances):
    return split(parent, [Leaf((p, 1 - p)) for p in chances])


def drawn(network, count, slices=None):
    return generate_cases(network, count, slices)[1]


def test_leaves_take_smoothed_shares_and_unreached_ones_are_kept_and_named():
    network = binary({"A": EVEN, "B": by("A", 0.0, 0.3)})
    result = fit(network, pd.DataFrame({"A": ["y"] * 3, "B": ["y", "y", "n"]}))
    assert result.network.cpts == {"A": (0.8, 0.2), "B": by("A", 0.6, 0.3)}
    assert result.log_likelihood == pytest.approx(np.log(0.8**3 * 0.6**2 * 0.4))
    assert result.unreached[["variable", "context"]].values.tolist() == [["B", "A = n"]]
    assert result.notes[0].startswith("No case reached 1 of the 3 leaves, in B.")


@pytest.mark.parametrize("seed", range(6))
def test_em_ends_where_enumeration_would_not_move_it(seed):
    dynamic = seed % 2 == 1
    network = random_network(seed, 2 if dynamic else 4, dynamic=dynamic, zeros=0)
    cases = holed_cases(network, 30, seed, slices=3 if dynamic else None)
    result = fit_leaves(network, cases)
    counts, log_likelihood = enumerated_counts(result.network, cases)
    assert result.log_likelihood == pytest.approx(log_likelihood)
    unreached = set(result.unreached[["variable", "initial", "path"]].itertuples(False, None))
    for name in tree_names(network):
        for path, leaf, _ in walk(tree_of(result.network, name)):
            if not isinstance(leaf, Split) and (*name, path) not in unreached:
                rows, values = range(len(cases)), range(len(leaf))
                own = np.array([1 + sum(counts[r, name, path, v] for r in rows) for v in values])
                assert leaf == pytest.approx(own / own.sum(), abs=0.01)


@pytest.mark.parametrize("grow", [False, True])
def test_a_hidden_variable_is_found_from_even_leaves(grow):
    truth = binary({"H": Leaf((0.3, 0.7)), **{name: by("H", 0.9, 0.15) for name in "ABCD"}})
    table = drawn(truth, 3000).drop(columns="H")
    blank = {name: EVEN if grow else relabel(t, lambda _: EVEN) for name, t in truth.cpts.items()}
    start = binary(blank, declared_arcs=dict.fromkeys("ABCD", ("H",)))
    result = fit(start, table, grow=grow)
    assert result.log_likelihood > log_likelihoods(truth, read_cases(table, truth)).sum()
    assert min(result.network.cpts["H"]) == pytest.approx(0.3, abs=0.04)
    assert "never show H" in result.notes[0]
    assert fit(start, table, grow=grow).network == result.network


def test_one_leaf_is_fitted_through_other_variables_and_no_other_changes():
    truth = binary({"H": Leaf((0.1, 0.9)), "A": by("H", 0.9, 0.02), "B": by("H", 0.7, 0.05)})
    cases = read_cases(drawn(truth, 5000).drop(columns="H"), truth)
    wrong = replace(truth, cpts={**truth.cpts, "B": by("H", 0.0, 0.05)})
    mended = fit_leaf(wrong, cases, TreeName("B", False), (0,)).network
    assert mended.cpts["B"].branches[0] == pytest.approx((0.7, 0.3), abs=0.05)
    assert mended.cpts["B"].branches[1] == wrong.cpts["B"].branches[1]
    assert all(mended.cpts[name] == wrong.cpts[name] for name in "HA")


def test_a_zero_that_is_not_fitted_is_reported():
    network = binary({"A": Leaf((1.0, 0.0)), "B": EVEN})
    result = fit(network, pd.DataFrame({"A": ["y", "n"], "B": ["y", "y"]}), only="B")
    assert result.log_likelihood == -np.inf and "impossible" in result.notes[0]


@pytest.mark.parametrize("missing", [0, 0.05])
def test_growing_finds_the_context_among_many_declared_parents(missing):
    roots = [f"P{i}" for i in range(14)]
    tree = split("P3", [Leaf((0.1, 0.9)), by("P9", 0.4, 0.9)])
    truth = binary({**dict.fromkeys(roots, EVEN), "X": tree})
    start = binary(dict.fromkeys(truth.cpts, EVEN), declared_arcs={"X": tuple(roots)})
    cases = holed_cases(truth, 1500, 0, missing=missing)
    assert "stay unused" in fit_leaves(start, cases).notes[0]
    grown = fit_leaves(start, cases, grow=True).network
    assert grown.parents("X") == ("P3", "P9") and grown.leaves(["X"]) == 3
    assert grown.declared_parents("X") == tuple(roots)
    tables = [brute_table(each, "X", ("P3", "P9")) for each in (grown, truth)]
    assert tables[0] == pytest.approx(tables[1], abs=0.06)


def test_a_dynamic_tree_grows_a_split_on_the_previous_slice():
    truth = binary({"R": by("R'", 0.9, 0.2), "U": by("R", 0.8, 0.1)}, initial={"R": EVEN})
    start = binary({"R": EVEN, "U": EVEN}, initial={}, declared_arcs={"R": ("R'",), "U": ("R",)})
    result = fit(start, drawn(truth, 200, 10), grow=True)
    assert result.cases == 200
    for name, tree in truth.cpts.items():
        assert leaf_array(result.network.cpts[name]) == pytest.approx(leaf_array(tree), abs=0.04)


def test_a_policy_is_not_fitted():
    network = binary({"D": EVEN, "X": by("D", 0.5, 0.5)}, decisions=("D",))
    result = fit(network, pd.DataFrame({"D": ["y", "y"], "X": ["n", "n"]}))
    assert result.network.cpts == {"D": EVEN, "X": by("D", 0.25, 0.5)}
    assert result.log_likelihood == pytest.approx(2 * np.log(0.75))


def test_progress_rises_to_1_and_may_stop_the_work():
    network, shares = random_network(1), []
    cases = holed_cases(network, 50, 0, hidden=["V0"])
    fit_leaves(network, cases, grow=True, progress=shares.append)
    assert shares == sorted(shares) and shares[-1] == pytest.approx(1)
    with pytest.raises(ZeroDivisionError):
        fit_leaves(network, cases, progress=lambda share: 1 / 0)


def test_parts_become_a_network_in_which_the_hours_matter_only_at_night(tsar, cases, tmp_path):
    path = tmp_path / "parts.yaml"
    code, out, err = tsar("fit", "--cases", cases / "parts.csv", "-o", path, "--json")
    network = engine.load(path)
    assert code == 0 and list(network.variables) == ["Shift", "Hours run", "Scrap"]
    assert "Part no is left out, since it is an identifier" in err
    assert "Remark is left out, since it is free text" in err
    day, night = brute_table(network, "Scrap", ("Shift", "Hours run"))[..., 1]
    assert np.ptp(day) == 0 and night[-1] - night[0] > 0.4
    again = log_likelihoods(network, read_cases(cases / "parts.csv", network)).sum()
    assert json.loads(out)["log_likelihood"] == pytest.approx(again)
    code, out, _ = tsar("fit", "--cases", cases / "parts.csv", "--cuts", "hours run=120", "--json")
    assert json.loads(out)["variables"]["Hours run"] == ["below 120", "120 or more"]
