"""What the browser stores comes back whole, and what cannot be opened is kept and explained."""

import json
import random
from dataclasses import KW_ONLY, fields, is_dataclass, replace
from pathlib import Path
from types import NoneType
from typing import Literal, get_args, get_origin, get_type_hints

import pandas as pd
import pytest

from engine.errors import TsarError
from engine.formats import Reading
from engine.network import Network
from engine.trees import Leaf, Split, Unreachable
from explorer.views.policies.policy_list import Shelf
from explorer.workspace import Move, Workspace, building, read_source, sample_source, serialisation
from explorer.workspace.storage_sync import Courier
from explorer.workspace.stored_documents import Parts, draft_of, read_text
from tests.support.networks import awkward_network
from tests.support.planning import MACHINE, random_problem

# Written by the first release that stored anything. Never write it again: add another beside it.
STORED_1 = Path(__file__).with_name("stored-version-1.json")
POLICY = {"Eager": {"Work": Split("Press", (Leaf((0, 1)), Leaf((0.5, 0.5))), (0, 1))}}


def busy_workspace():
    """A document with something in every field."""
    work = Workspace(read_source("machine.yaml", MACHINE.encode()))
    work.edit(read_text(text := f"# mine\n{MACHINE}", ""), "editing the text", text)
    table = {"Work": ["run", None], "Machine=ok": [0.9, None], "Machine=worn": [0.1, None]}
    work.observe(pd.DataFrame(table), pd.DataFrame({"Machine": ["ok", "worn"]}))
    building.rename(work, "Machine", "Press")
    work.set_policies(POLICY, "adding a policy")
    building.set_label(work, "Press", "The press")
    building.add_value(work, "Press", "new")
    work.travel(-1)
    work.kept["interest"] = ["Press"]
    work.document.name, work.document.draft = "My press", draft_of("format: 1\ncpts: [", "")
    return work


def stored(work):
    """As the browser would list it, after one save."""
    saves = json.loads(json.dumps(Courier(work).message()["saves"]))
    return {save["id"]: {"record": save["record"], "parts": save["parts"]} for save in saves}


def visit(documents, **more):
    work = Workspace(sample_source("bayes"))
    courier = Courier(work)
    courier.hear({"session": courier.session, "documents": documents, **more})
    return work, courier


def reopened(documents):
    work, _ = visit(documents)
    work.switch_to(next(iter(documents)))
    return work


@pytest.mark.parametrize("written", ["now", "by version 1"])
def test_a_document_comes_back_whole(written):
    before = busy_workspace()
    work = reopened(stored(before) if written == "now" else json.loads(STORED_1.read_text()))
    assert (work.name, work.kept, work.policies) == ("My press", {"interest": ["Press"]}, POLICY)
    assert work.draft[0] == "format: 1\ncpts: [" and work.draft[1].problems[0].line
    assert work.network.labels == {"Press": "The press"}
    assert work.truth["Press"].tolist() == ["ok", "worn"]
    assert work.observations.loc[0].to_dict() == {"Work": "run", "Press=ok": 0.9, "Press=worn": 0.1}
    assert [(v.change, v.text, v.reading.network) for v in work.document.history] == [
        (v.change, v.text, v.reading.network) for v in before.document.history
    ]
    work.travel(1)
    assert work.network.variables["Press"] == ("ok", "worn", "new")
    work.travel(-4)
    assert work.network == work.original and "Machine=ok" in work.observations
    assert work.previous is work.document.history[0]
    work.travel(-1)
    assert work.observations.empty and work.truth is None


def test_only_the_step_that_reverses_is_marked_as_a_reversal():
    work = Workspace(sample_source("paper"))
    work.apply(Move("A", "O", False))
    work.observe(work.observations.head(1))
    work.edit(Reading(work.network), "reversing a decision of mine")
    for each in (work, reopened(stored(work))):
        assert [step.reversal for step in each.document.history] == [False, True, False, False]


def test_every_field_of_a_network_has_a_type_that_can_be_stored():
    def storable(hint):
        if get_origin(hint) is not None and get_origin(hint) is not Literal:
            return all(storable(each) for each in get_args(hint) if each is not ...)
        if hint in (Leaf, Split, str, int, float, bool, NoneType, KW_ONLY) or get_origin(hint):
            return True
        is_record = is_dataclass(hint) or hasattr(hint, "_fields")
        return is_record and all(map(storable, get_type_hints(hint).values()))

    outline = serialisation.pack_network(awkward_network(), lambda tree: "key")
    hints = get_type_hints(Network)
    assert set(outline) == {field.name for field in fields(Network)}
    assert [name for name in outline if not storable(hints[name])] == []


def test_what_only_people_read_survives_an_edit_undo_and_a_reload():
    work = Workspace(read_source("machine.yaml", MACHINE.encode()))
    reward = next(iter(work.network.rewards))
    full = replace(
        work.network,
        declared_arcs={"Work": ("Machine",)},
        initial_rewards={reward: Leaf((7.0,))},
        criteria=dict.fromkeys(work.network.rewards, "cost"),
        rates={"cost": -1.0},
        notes={"Work": "Ask the foreman."},
        value_notes={"Machine": {"ok": "It runs."}},
        saved_evidence={"Machine": {0: "ok", 2: (0.25, 0.75)}},
    )
    work.edit(Reading(full), "describing it")
    building.set_label(work, "Work", "The job")
    documents = stored(work)
    for _ in range(2):  # the second time, from steps that were never unpacked
        work, courier = visit(documents)
        work.switch_to(id := next(iter(documents)))
        work.document.name += "!"
        [save] = courier.message()["saves"]
        parts = {key: documents[id]["parts"][key] for key in save["record"]["parts"]}
        documents = {id: {"record": save["record"], "parts": parts}}
    work.travel(-1)
    for field in fields(Network):
        assert getattr(work.network, field.name) == getattr(full, field.name), field.name


def test_policies_follow_their_actions_by_name():
    def with_actions(*actions):
        even = Leaf(1 / len(actions) for _ in actions)
        return Reading(Network({"Work": actions}, {"Work": even}, decisions=("Work",)))

    work = Workspace(sample_source("paper"))
    work.edit(with_actions("run", "mend", "rest"), "replacing it")
    work.set_policies({"mine": {"Work": Leaf((1, 0, 0))}}, "adding a policy")
    work.edit(with_actions("mend", "run", "rest"), "swapping two actions")
    assert work.policies["mine"]["Work"] == (0, 1, 0)
    work.edit(with_actions("rest", "mend"), "dropping its action")
    work = reopened(stored(work))
    with pytest.raises(TsarError, match="run"):
        Shelf(work).network("mine")
    work.edit(with_actions("rest", "mend", "run"), "bringing it back")
    assert Shelf(work).network("mine").cpts["Work"] == (0, 0, 1)


def test_networks_of_every_kind_come_back_exactly():
    odd = Network({"A": ("a", "b")}, {"A": Unreachable((1e-300, 1.0))}, positions={"A": (1.5, 2)})
    for network in [odd, awkward_network(), *(random_problem(s, dynamic=s > 4) for s in range(10))]:
        work = Workspace(sample_source("paper"))
        work.edit(Reading(network), "replacing it")
        after = reopened(stored(work)).network
        assert after == network and after.positions == network.positions
        assert list(map(type, after.cpts.values())) == list(map(type, network.cpts.values()))


def test_only_work_is_stored_and_an_edit_sends_only_what_it_changed():
    work = Workspace(sample_source("plant"))
    courier = Courier(work)
    assert courier.message()["saves"] == []
    building.add(work, "Extra", ["a", "b"], "chance")
    [first] = courier.message()["saves"]
    building.add_value(work, "Extra", "c")
    [second] = courier.message()["saves"]
    assert len(first["parts"]) > 20 and len(second["parts"]) == 3  # the step, its outline, one tree
    assert courier.message()["saves"] == [second | {"parts": {}}]
    courier.hear({"session": courier.session, "missing": [work.document.id]})
    assert set(courier.message()["saves"][0]["parts"]) == set(second["record"]["parts"])


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda each: each["record"].update(version=2), "later release"),
        (lambda each: each["record"].update(cursor=99), "its history"),
        (lambda each: each.update(record="text"), "its record"),
        (lambda each: each["parts"].clear(), "missing or has been altered"),
        (lambda each: each["parts"].update({each["record"]["history"][0]: "{}"}), "altered"),
    ],
)
def test_what_cannot_be_opened_is_explained_and_never_written_to(spoil, message):
    documents = stored(busy_workspace())
    [(id, each)] = documents.items()
    spoil(each)
    work, courier = visit(documents)
    with pytest.raises(TsarError, match=f"{message}.*kept as it is"):
        work.switch_to(id)
    assert work.sample == "bayes" and "cannot be opened" in work.library.listing()[0].label
    assert (courier.message()["saves"], courier.message()["deleted"]) == ([], [])
    assert json.loads(work.library.stored[id].as_json()) == each


def test_damage_to_an_old_version_costs_only_that_version():
    work = Workspace(sample_source("bayes"))
    work.apply(Move("Disease", "Test"))
    lost = Parts().add_tree(work.network.cpts["Test"])
    building.remove(work, "Test")
    documents = stored(work)
    del documents[work.document.id]["parts"][lost]
    after = reopened(documents)
    with pytest.raises(TsarError, match="That version is damaged"):
        after.travel(-1)
    assert after.network == work.network


def test_parts_of_any_shape_give_a_refusal_or_a_document():
    """Each part is changed and given a true digest, as a buggy release might have written it."""
    [(id, good)] = stored(busy_workspace()).items()
    odd = [None, -1, 2**70, 0.5, float("nan"), "", "x", True, [], [[]], {}, {"test": "Work"}]
    draw, refused = random.Random(0), 0

    def mutated(value):
        if not value or not isinstance(value, dict | list) or draw.random() < 0.15:
            return draw.choice(odd)
        at = draw.choice(list(value) if isinstance(value, dict) else range(len(value)))
        value[at] = mutated(value[at])
        return value

    for _ in range(400):
        parts = Parts(good["parts"])
        key = draw.choice(sorted(good["parts"]))
        changed = {key: parts.add(mutated(json.loads(parts.texts[key])))}
        record = json.dumps(good["record"])
        while changed:  # whatever names a changed part changes too
            old, new = changed.popitem()
            record = record.replace(old, new)
            for key, text in list(parts.texts.items()):
                if old in text and old != new:
                    changed[key] = parts.add(json.loads(text.replace(old, new)))
        try:
            work = reopened({id: {"record": json.loads(record), "parts": parts.texts}})
            for steps in (-9, 1, 1, 1, 1, 1, 1):
                work.travel(steps)
                assert work.blank or work.observations is not None
            assert stored(work)
        except TsarError:
            refused += 1
    assert 200 < refused < 400


def test_a_stored_file_cannot_pass_other_options_to_the_reader():
    work = Workspace(sample_source("paper"))
    work.open(read_source("machine.yaml", MACHINE.encode()))
    work.version.source.options = {"policy": "elsewhere.yaml"}
    assert reopened(stored(work)).version.source.options == {}


def test_changes_that_collide_are_both_kept():
    documents = stored(busy_workspace())
    [id] = documents
    work, courier = visit(documents)
    work.switch_to(id)
    building.add(work, "Mine", ["a"], "chance")
    courier.message()
    courier.hear({"session": courier.session, "conflicts": [id], "documents": documents})
    [save] = courier.message()["saves"]
    assert save["id"] != id and set(save["parts"]) == set(save["record"]["parts"])
    assert [entry.label for entry in work.library.listing()] == [
        "My press",
        "My press (second copy)",
    ]
    assert "Mine" in work.network.variables and "Both are kept" in work.notice


def test_a_visitors_values_come_back_and_a_later_releases_are_left_alone():
    texts = {"lesson": '{"version": 1, "value": 3}', "later": '{"version": 2}', "bad": "{"}
    work, courier = visit({}, visitor=texts)
    assert work.visitor == {"lesson": 3}
    work.visitor["later"] = 1
    assert list(courier.message()["visitor"]) == ["lesson"]
