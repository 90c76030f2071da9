"""The app's Checks, `tsar check` and `engine.check` find the same things."""

import json

import pytest

import engine
import sample_networks
from engine.errors import Problem
from explorer.views.debug.editor_data import checks
from explorer.workspace import Workspace
from explorer.workspace.sources import read_source

EVERY_KIND = """format: 1
variables: {A: [a, b], B: [a, b], Never: [a, b], X: [a, b], Y: [a, b]}
cpts:
  A: [0.5, 0.51]
  B: {A: {a: [0.3, 0.7], b: [0.3, 0.7]}}
  Never: [1, 0]
  X: {A: {a: {A: {a: [0.1, 0.9], b: [0.2, 0.8]}}, b: [0.4, 0.6]}}
  Y: {Never: {a: [0.1, 0.9], b: [0.2, 0.8]}}
"""
FILES = [
    "reward_arc.yaml",
    "lamp.yaml",
    "garden.net",
    "drill.xdsl",
    "plate.xdsl",
    "skeleton.xdsl",
    "swap.sperseus",
    "netica_utility_levels.dne",
    "openmarkov_slices.pgmx",
]


def agreed_findings(tsar, path):
    """Those of the command, once the other two are seen to have the same."""
    code, out, _ = tsar("check", path, "--json")
    assert code == 0
    found = [Problem(**each) for each in json.loads(out)["findings"]]
    in_app = checks(Workspace(read_source(path.name, path.read_bytes())))["findings"]
    assert [(f["cause"], f["remedy"], f["name"], f["initial"]) for f in in_app] == [
        (f.cause, f.remedy, f.variable, f.initial) for f in found
    ]
    in_python = engine.check(path).findings[["kind", "variable", "initial", "text"]]
    assert in_python.to_numpy().tolist() == [[f.kind, f.variable, f.initial, str(f)] for f in found]
    return found


@pytest.mark.parametrize("name", FILES)
def test_a_file_has_the_same_findings_in_all_three(tsar, cases, name):
    agreed_findings(tsar, cases / name)


@pytest.mark.parametrize("name", ["paper", "greenhouse", "turbine"])
def test_a_sample_has_the_same_findings_in_all_three(tsar, name):
    agreed_findings(tsar, sample_networks.path(name))


def test_every_kind_is_found_by_all_three(tsar, tmp_path):
    (path := tmp_path / "faulty.yaml").write_text(EVERY_KIND)
    kinds = {finding.kind for finding in agreed_findings(tsar, path)}
    assert kinds == {"rescaled", "idle", "equal", "repeated", "unreachable"}


def test_unused_arcs_into_a_reward_and_in_slice_0_are_findings_and_no_notes(tsar, cases):
    found = agreed_findings(tsar, cases / "lamp.yaml")
    arcs = {(f.parent, f.variable, f.initial) for f in found if f.kind == "idle"}
    assert arcs == {("Wind", "Lamp", False), ("Wind'", "Light", False), ("Advice", "Lamp", True)}
    assert "has no effect" not in tsar("check", cases / "lamp.yaml")[2]
