"""Documents: what each keeps to itself, and what follows an edit."""

import time
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest

from engine.editing import tree_edits
from engine.editing.tree_edits import Place
from engine.errors import TsarError
from engine.formats import Reading, dump_network
from engine.policies import under
from engine.trees import Leaf, Split
from explorer.cache import Cache
from explorer.controls.evidence import observe
from explorer.workspace import (
    Move,
    Workspace,
    building,
    document,
    links,
    read_source,
    sample_source,
    static_to_dynamic,
)
from explorer.workspace.slots import Slot
from tests.support.planning import MACHINE
from tests.support.spudd import TWO_ACTIONS

POLICY = {"Eager": {"Work": Split("Machine", (Leaf((0, 1)), Leaf((0.5, 0.5))), (0, 1))}}


def cells(work):
    return {name: column.dropna().to_dict() for name, column in work.observations.items()}


def change_a_leaf(work, name, path=(), p=0.125):
    work.edit(Reading(tree_edits.set_leaf(work.network, Place(name, path), [p, 1 - p])), "a change")


@pytest.fixture
def machine():
    work = Workspace(read_source("machine.yaml", MACHINE.encode()))
    table = {"Work": ["run", "mend"], "Machine=ok": [0.9, None], "Machine=worn": [0.1, None]}
    work.observe(pd.DataFrame(table).rename_axis("t"))
    work.set_policies(POLICY, "adding a policy")
    work.kept["interest"] = ["Machine"]
    return work


def test_a_rename_is_followed_by_all_that_names_it_and_so_is_its_undo(machine):
    before = cells(machine)
    building.rename(machine, "Machine", "Press")
    building.rename(machine, "Work", "Job")
    building.rename_value(machine, "Job", "run", "go")
    building.rename_value(machine, "Press", "ok", "fine")
    renamed = {"Job": {0: "go", 1: "mend"}, "Press=fine": {0: 0.9}, "Press=worn": {0: 0.1}}
    assert cells(machine) == renamed and machine.kept["interest"] == ["Press"]
    assert machine.policies == {
        "Eager": {"Job": POLICY["Eager"]["Work"]._replace(variable="Press")}
    }
    machine.travel(-4)
    assert (cells(machine), machine.policies) == (before, POLICY)
    assert machine.kept["interest"] == ["Machine"]
    machine.travel(4)
    assert cells(machine) == renamed


def test_policies_follow_values_and_variables(machine):
    building.add_value(machine, "Work", "sell")
    building.remove_value(machine, "Machine", "ok")
    assert machine.policies == {"Eager": {"Work": (0.5, 0.5, 0)}}
    building.remove(machine, "Work")
    assert machine.policies == {}


def test_observations_that_no_longer_fit_are_hidden_until_undo(machine):
    before = cells(machine)
    building.remove_value(machine, "Work", "mend")
    building.add_value(machine, "Machine", "new")
    assert cells(machine) == {"Work": {0: "run"}}
    machine.travel(-2)
    building.set_dynamic(machine, False)
    assert list(machine.observations.index) == [0]
    machine.travel(-1)
    building.remove(machine, "Work")
    machine.observe(machine.observations)
    building.add(machine, "Work", ["run", "mend"], "chance")
    assert cells(machine) == before
    machine.travel(-3)
    assert cells(machine) == before


def test_undo_takes_back_observations_and_edits_in_the_order_they_were_made():
    work = Workspace(sample_source("bayes"))
    change_a_leaf(work, "Disease")
    edited = work.network
    work.pick_arc(("Disease", "Test"))
    observe(work, 0, "Test", None)
    assert work.version.change == "clearing the observation of Test" and cells(work) == {}
    assert work.previous.reading.network is work.original
    work.travel(-1)
    assert work.network is edited and cells(work) == {"Test": {0: "positive"}} and work.arc
    work.travel(-1)
    assert work.network is work.original
    work.travel(2)
    assert work.network is edited and cells(work) == {}


def test_long_tables_shorten_the_history(machine, monkeypatch):
    monkeypatch.setattr(document, "UNDO_CELLS", 250)
    for _ in range(5):
        machine.observe(pd.DataFrame({"Work": ["run"] * 100}))
    assert len(machine.document.history) == 3


def test_a_sample_keeps_its_settings_and_does_not_share_them_with_a_copy():
    work = Workspace(sample_source("plant"))
    resample = Slot[bool]()
    resample.set(work, False)
    work.open(sample_source("bayes"))
    assert resample.get(work) is None
    work.open(sample_source("plant"))
    assert resample.get(work) is False and not work.document.is_work
    work.observe(pd.DataFrame())
    work.open(sample_source("plant"))
    assert resample.get(work) is None


def test_a_blank_network_is_blank_at_both_ends():
    work = Workspace(sample_source("paper"))
    work.open_blank()
    assert work.blank and links.to_query(work) == {"page": "network", "document": work.document.id}
    building.add(work, "A", ["a", "b"], "chance")
    assert work.original.variables == {"A": ("a", "b")} and work.previous is None
    building.remove(work, "A")
    assert work.blank
    work.travel(-1)
    assert work.variable == "A"


def test_each_action_keeps_its_edits_and_all_share_the_observations():
    work = Workspace(read_source("two.spudd", TWO_ACTIONS.encode(), "stay"))
    work.observe(pd.DataFrame({"x": ["true"]}))
    change_a_leaf(work, "x", (0,))
    edited = work.network
    work.read_as(action="flip")
    assert work.network.cpts["x"].branches[0] == (0, 1) and "kept" in work.notice
    work.read_as(all_actions=True)
    assert work.network.decisions and cells(work) == {"x": {0: "true"}}
    work.read_as(action="stay")
    assert work.network is edited and cells(work) == {"x": {0: "true"}}


@pytest.mark.parametrize("edited", [False, True])
def test_pairing_takes_edits_and_observations_along(edited):
    flat = dump_network(sample_source("umbrella").opened.network, "bif")[0]
    work = Workspace(read_source("flat.bif", flat.encode()))
    seen = {"Umbrella0": ["yes"], "Umbrellat": ["no"]}
    work.observe(pd.DataFrame(seen))
    if edited:
        change_a_leaf(work, "Rain0")
    static_to_dynamic.pair(work, {"Rain0": "Raint", "Umbrella0": "Umbrellat"} if edited else None)
    rain, umbrella = work.network.variables
    assert cells(work) == {umbrella: {0: "yes", 1: "no"}}
    assert (work.network.first_slice.cpts[rain] == (0.125, 0.875)) == edited
    work.travel(-1)
    assert cells(work) == {"Umbrella0": {0: "yes"}, "Umbrellat": {0: "no"}}
    work.travel(1)
    assert cells(work) == {umbrella: {0: "yes", 1: "no"}}


def test_a_link_opens_the_bundled_sample_and_leaves_the_edited_copy():
    work = Workspace(sample_source("paper"))
    work.apply(Move("A", "O"))
    copy, own_link = work.document, links.to_query(work)
    link = {"page": "network", "sample": "paper", "variable": "O"}
    links.follow(work, link)
    assert work.network is sample_source("paper").opened.network and links.to_query(work) == link
    links.follow(work, link | {"after": '[["A","O",false],["C","O",false]]'})
    assert [entry.id for entry in work.library.listing()] == [copy.id]
    links.follow(work, own_link)
    assert work.document is copy and work.version.moves == (Move("A", "O"),)

    elsewhere = Workspace(sample_source("bayes"))
    links.follow(elsewhere, own_link)
    assert elsewhere.network == work.network


def test_a_samples_own_policies_follow_a_rename():
    work = Workspace(sample_source("turbine"))
    building.rename(work, "Alarm", "Bell")
    assert "Bell" in under(work.network, work.policies["on-alarm"]).parents("Work")


def test_visitors_share_a_result_only_on_a_sample_as_it_is_bundled():
    first, second, observing, changing = (Workspace(sample_source("bayes")) for _ in range(4))
    observing.observe(pd.DataFrame())
    change_a_leaf(changing, "Disease")
    results = [work.share("a test", object) for work in (first, second, observing, changing)]
    assert results[0] is results[1] and len(set(results)) == 3


def test_of_visitors_who_ask_at_once_one_computes_and_a_stopped_one_hands_over():
    shared, calls = Cache(most_bytes=10_000), []

    def make():
        calls.append(None)
        time.sleep(0.02)
        if len(calls) == 1:
            raise TsarError("stopped")
        return len(calls)

    with ThreadPoolExecutor(8) as pool:
        asked = [pool.submit(shared.get, "key", make) for _ in range(8)]
    assert [each.result() for each in asked if not each.exception()] == [2] * 7
    shared.get("large", lambda: [bytes(20_000)])
    assert "large" not in shared and "key" in shared
    for key in "ab":
        shared.get(key, int)
    assert "key" not in shared


def test_a_new_document_never_takes_an_older_namesakes_label():
    work, made = Workspace(sample_source("paper")), []
    for _ in range(8):
        work.open_blank()
        building.add(work, "X", ["a", "b"], "chance")
        made.append(work.document.id)
        time.sleep(0.02)  # some clocks are that coarse
    labels = ["Untitled", *(f"Untitled ({number})" for number in range(2, 9))]
    listed = {entry.id: entry.label for entry in work.library.listing()}
    assert [listed[id] for id in made] == labels
