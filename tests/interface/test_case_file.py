"""A document's cases, without a browser."""

import json

import pytest

from engine.editing import network_edits
from engine.formats import Reading
from explorer.workspace import Workspace, case_file, sample_source
from explorer.workspace.observation_updates import Rename


def rename(work, network, *names):
    work.edit(Reading(network), "renaming", renames=(*work.version.renames, Rename(*names)))


def columns(work):
    cases = case_file.current(work).cases(work)
    return {name: column.tolist() for name, column in cases.values.items()}


def test_cases_follow_renames_forwards_and_back_even_from_storage():
    work = Workspace(sample_source("diagnosis"))
    rename(work, network_edits.rename(work.network, "Fuel", "Tank"), "Fuel", "Tank")
    case_file.load(work, "c.csv", b"Tank,Lights\nnone,dim\n")
    rename(work, network_edits.rename(work.network, "Lights", "Lamps"), "Lights", "Lamps")
    rename(
        work, network_edits.rename_value(work.network, "Lamps", "dim", "low"), "dim", "low", "Lamps"
    )
    work.kept["cases"], work.document.slots = json.loads(json.dumps(work.kept["cases"])), {}
    assert columns(work) == {"Tank": [1], "Lamps": [1]}
    work.travel(-3)
    assert columns(work) == {"Fuel": [1], "Lights": [1]}


@pytest.mark.parametrize("kept", [{}, 3, [], {"name": "x", "gzip": "?x", "renames": []}])
def test_removed_or_damaged_cases_are_none(kept):
    work = Workspace(sample_source("greenhouse"))
    assert case_file.current(work).name == "greenhouse.cases.csv"
    work.kept["cases"] = kept
    assert case_file.current(work) is None


@pytest.mark.parametrize("second", ["second.csv", "first.tsv"])
def test_a_second_table_gets_a_document_of_its_own(second):
    work = Workspace(sample_source("bayes"))
    case_file.start_network(work, "first.csv", b"A,B\n" + b"x,y\nz,w\n" * 9)
    first = work.document
    case_file.start_network(work, second, b"C,D\n" + b"x,y\nz,w\n" * 9)
    assert work.document is not first and case_file.current(work).name == second
    work.switch_to(first.id)
    assert case_file.current(work).name == "first.csv"
