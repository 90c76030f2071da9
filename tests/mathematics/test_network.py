import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import engine
from engine import Leaf, Network, TsarError, split
from engine.tables import to_table
from engine.tree_induction import from_table
from engine.trees import leaf_count
from tests.support.networks import brute_table, random_network

COIN = Leaf((0.5, 0.5))
TWO = {"A": ("a", "b"), "B": ("a", "b")}


@pytest.mark.parametrize(
    ("cpts", "message"),
    [
        ({"A": split("B", [COIN] * 2), "B": split("A", [COIN] * 2)}, "cycle: B -> A -> B"),
        ({"A": COIN, "B": split("A", [COIN, Leaf((0.5, 0.1))])}, "B, where A = b: .* sums to 0.6"),
        ({"A": COIN, "B": split("A", [COIN])}, "tree of B: the split on A has no branch for b"),
        ({"A": COIN, "B": split("a", [COIN] * 2)}, "unknown variable a. Did you mean A"),
        ({"A": split("A'", [COIN] * 2), "B": COIN}, "the network is static"),
        ({"A": Leaf((float("nan"), 1)), "B": COIN}, "not a probability"),
        ({"A": COIN}, "B has no CPT"),
    ],
)
def test_faults_name_their_place_and_cause(cpts, message):
    with pytest.raises(TsarError, match=message):
        Network(TWO, cpts)


def test_slice_0_cannot_borrow_a_tree_that_reads_the_past():
    with pytest.raises(TsarError, match="A reads A', but slice 0"):
        Network(TWO, {"A": split("A'", [COIN] * 2), "B": COIN}, {})


def test_a_network_does_not_follow_later_changes_to_its_arguments():
    cpts = {"A": COIN, "B": COIN}
    network = Network(TWO, cpts)
    cpts["A"] = Leaf((9, 9))
    assert network.cpts["A"] == COIN


@given(st.integers(0, 10_000))
def test_tables_and_trees_convert_exactly(seed):
    network = random_network(seed, depth=4, most_values=4)
    parents = network.parents("V4")
    table = brute_table(network, "V4", parents)
    assert np.array_equal(to_table(network, "V4"), table)
    rebuilt = Network(network.variables, network.cpts | {"V4": from_table("V4", parents, table)})
    assert np.array_equal(brute_table(rebuilt, "V4", parents), table)


def test_induction_finds_the_selector_of_a_multiplexer():
    table = np.empty((2, 2, 2, 2))
    for x, y, selector in np.ndindex(2, 2, 2):
        p = (0.1, 0.2)[x] if selector else (0.3, 0.4)[y]
        table[x, y, selector] = p, 1 - p
    tree = from_table("Z", ["X", "Y", "S"], table)
    assert (tree.variable, leaf_count(tree)) == ("S", 4)


def test_the_engine_imports_nothing_of_the_interface():
    code = "import sys, engine, engine.study, engine.inspection.findings; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"streamlit", "plotly", "graphviz", "explorer", "pgmpy", "pyagrum"} & set(loaded)
    assert all(hasattr(engine, name) for name in engine.__all__)
