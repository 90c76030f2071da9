"""Parents in the wrong order, the direction of a missing arc, and all repairs at once."""

import itertools
import json
from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import engine
from benchmarks import debugging
from engine import Leaf, Network, split
from engine.editing.tree_edits import Place, put
from engine.inspection.fit import fit, repair_all
from engine.inspection.fit.arc_directions import reversible
from engine.learning.missing_cells.likelihood import log_likelihoods
from engine.tables import to_table
from engine.tree_induction import from_table
from explorer.wording import fault_words
from tests.support.fitting import coin, coins, drawn, read
from tests.support.networks import random_network, sample


def without_arcs(variables):
    return Network(variables, {n: Leaf([1 / len(v)] * len(v)) for n, v in variables.items()})


def on(parent, if_yes, if_no):
    return split(parent, [coin(p) if isinstance(p, float) else p for p in (if_yes, if_no)])


@pytest.mark.parametrize(
    "sizes, listed",
    [((2, 2), "BA"), ((3, 3), "BA"), ((2, 3), "BA"), ((2, 3, 2), "CBA"), ((3, 2, 2), "ACB")],
)
@pytest.mark.parametrize("zero", [False, True])
def test_parents_in_the_wrong_order_are_one_finding_with_one_repair(sizes, listed, zero):
    parents = "ABC"[: len(sizes)]
    chances = np.linspace(0 if zero else 0.05, 0.95, np.prod(sizes)).round(3)
    table = np.stack([chances, 1 - chances], axis=1)[np.roll(np.arange(len(chances)), 1)]
    roots = without_arcs({name: "xyz"[:size] for name, size in zip(parents, sizes, strict=True)})

    def read_as(order):
        shape = [*(len(roots.variables[name]) for name in order), 2]
        tree = from_table("Y", order, table.reshape(shape))
        return Network({**roots.variables, "Y": ("yes", "no")}, {**roots.cpts, "Y": tree})

    right, wrong = read_as(parents), read_as(listed)
    cases = read(drawn(right, 4000), wrong)
    [fault] = fit(wrong, cases).faults
    mended = fault.repaired(wrong)
    assert fault.kind == "parent-order" and (to_table(mended, "Y") == to_table(right, "Y")).all()
    assert "the table is read with" in fault_words.cause(wrong, fault)
    before, after = (log_likelihoods(network, cases) for network in (wrong, mended))
    assert fault.rescued == np.isinf(before).sum()
    assert fault.gain == pytest.approx((after - before)[np.isfinite(before)].sum())


def test_one_wrong_leaf_is_not_put_down_to_the_order_of_parents():
    right = coins(A=coin(0.5), B=coin(0.5), Y=on("A", on("B", 0.9, 0.6), on("B", 0.6, 0.1)))
    wrong = put(right, Place("Y", (0, 1)), coin(0.2))
    assert [f.kind for f in fit(wrong, read(drawn(right, 2000), wrong)).faults] == ["misfit"]


def test_nor_is_one_that_serves_several_rows(corpus):
    assert +debugging.outcomes(engine.load(corpus / "win95pts.bif"), range(4, 5)) == dict.fromkeys(
        debugging.KINDS, 1
    )


def test_an_arc_fits_either_way_whatever_the_numbers_at_its_ends(tsar, cases):
    files = cases / "direction.yaml", "--cases", cases / "direction.csv"
    finding = json.loads(tsar("check", *files, "--json")[1])["findings"][0]
    assert finding["either_way"] and "would fit about as well" in finding["remedy"]
    right = coins(A=coin(0.3), B=on("A", 0.8, 0.2))
    for a, b in itertools.product((0.05, 0.3, 0.9), repeat=2):
        wrong = coins(A=coin(a), B=coin(b))
        faults = fit(wrong, read(drawn(right, 500), wrong)).faults
        assert [fault.either_way for fault in faults if fault.test] == [True]


def test_a_declared_arc_settles_the_direction():
    right = coins(A=coin(0.5), B=on("A", 0.8, 0.2))
    wrong = replace(without_arcs(right.variables), declared_arcs={"A": ("B",)})
    result = repair_all(wrong, read(drawn(right, 500), wrong))
    assert (result.arcs, result.either_way) == ((("B", "A"),), ())


@pytest.mark.parametrize("ranges", [3, 4, 5])
@pytest.mark.parametrize("step", [1, -1])
def test_the_arcs_of_parts_are_found_in_one_call(cases, ranges, step):
    table = pd.read_csv(cases / "parts.csv")[["Shift", "Hours run", "Scrap"][::step]]
    table["Hours run"] = pd.qcut(table["Hours run"], ranges, labels=list("abcde")[:ranges])
    network = without_arcs({name: sorted(table[name].dropna().unique()) for name in table})
    result = repair_all(network, read(table, network))
    assert set(result.arcs) == {("Shift", "Scrap"), ("Hours run", "Scrap")}
    assert not result.left.faults


def test_a_common_effect_gets_its_arcs_whatever_the_order_of_columns():
    effect = on("A", on("B", 0.95, 0.6), on("B", 0.6, 0.05))
    right = coins(A=coin(0.4), B=coin(0.5), C=effect, D=on("C", 0.85, 0.2))
    table = drawn(right, 3000)
    for order in ("ABCD", "DCBA", "CDAB"):
        network = without_arcs({name: right.variables[name] for name in order})
        result = repair_all(network, read(table, network))
        assert (set(result.arcs), result.either_way) == (set(right.arcs()), ())


def test_the_arcs_of_a_chain_are_said_to_fit_either_way():
    right = coins(A=coin(0.4), B=on("A", 0.9, 0.2), C=on("B", 0.8, 0.1))
    network = without_arcs(right.variables)
    result = repair_all(network, read(drawn(right, 2000), network))
    assert result.arcs == result.either_way == (("A", "B"), ("B", "C"))
    assert "each of them about as well the other way round" in fault_words.repaired(result)


@pytest.mark.parametrize("seed", range(8))
def test_reversible_arcs_are_those_of_equivalent_graphs(seed):
    network = random_network(seed, 5)
    arcs = network.arcs()

    def colliders(graph):
        pairs = ((c, p) for c in graph for p in itertools.combinations(sorted(graph.pred[c]), 2))
        return {(c, p) for c, p in pairs if not graph.has_edge(*p) and not graph.has_edge(*p[::-1])}

    turned = set()
    for order in itertools.permutations(network.variables):
        graph = nx.DiGraph(tuple(sorted(arc, key=order.index)) for arc in arcs)
        if colliders(graph) == colliders(network.graph):
            turned |= {arc for arc in arcs if not graph.has_edge(*arc)}
    assert reversible(network, arcs) == turned


@pytest.mark.parametrize("seed", range(6))
def test_all_repairs_leave_no_finding(seed):
    dynamic = seed % 2 == 1
    right = random_network(seed, 4, dynamic=dynamic)
    network = replace(without_arcs(right.variables), initial={} if dynamic else None)
    table = drawn(right, 300 if dynamic else 1500, 5 if dynamic else None, 0.05 * (seed > 3), seed)
    shares = []
    result = repair_all(network, read(table, network), shares.append)
    assert result.applied and not result.left.faults
    assert 0 <= shares[0] < shares[-1] < 1


def test_a_right_network_needs_no_repair():
    network = sample("diagnosis")
    result = repair_all(network, read(drawn(network, 1000), network))
    assert (
        result.network is network and fault_words.repaired(result) == "There was nothing to repair."
    )
