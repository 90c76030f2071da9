"""The editor's steps in the history, without a browser."""

from pathlib import Path

import pytest

import engine
from engine.editing.tree_edits import Place, set_leaf
from engine.formats import Reading
from engine.inspection.changes import changes
from engine.inspection.comparison import compare
from engine.policies import certain, under
from explorer.workspace import Workspace, building, read_source, sample_source, shared
from explorer.workspace.stored_documents import read_text

CASES = Path(__file__).parents[1] / "cases"


def _leaf_of_slice_0(work):
    edited = set_leaf(work.network, Place("Rain", (), True), (0.1, 0.9))
    work.edit(Reading(edited), "changing a leaf")


@pytest.mark.parametrize(
    ("edit", "at_start"),
    [
        (lambda work: building.rename(work, "Rain", "Wet"), False),
        (lambda work: building.add_value(work, "Rain", "hail"), False),
        (lambda work: building.set_role(work, "Rain", "sensors", True), False),
        (lambda work: building.set_note(work, "Rain", "At noon."), False),
        (lambda work: building.remove(work, "Rain"), False),
        (_leaf_of_slice_0, True),
    ],
)
def test_undo_picks_what_it_changed_and_not_the_child_that_followed(edit, at_start):
    work = Workspace(sample_source("umbrella"))
    edit(work)
    building.pick(work, "Umbrella")
    building.travel(work, -1)
    assert (building.picked(work), shared.AT_START.get(work)) == ("Rain", at_start)


def test_a_kept_policy_survives_a_swap_of_its_actions_in_the_text():
    text = (CASES / "order_a.yaml").read_text()
    work = Workspace(read_source("order_a.yaml", text.encode()))
    work.set_policies({"always run": {"Work": certain(0, 2)}}, "keeping it")
    swapped = text.replace("[run, mend]", "[mend, run]")
    work.edit(read_text(swapped, "order_a.yaml"), "editing the text", swapped)
    assert work.network.variables["Work"] == ("mend", "run")
    kept = under(work.network, work.policies["always run"])
    assert engine.evaluate(kept, exact=True).value == 100


@pytest.mark.parametrize("difference", [changes, compare])
def test_a_diff_reports_its_progress_so_that_it_can_be_stopped(difference):
    before = sample_source("paper").opened.network
    after, shares = engine.reverse(before, "A", "O").network, []
    assert difference(before, after, shares.append) == difference(before, after)
    assert len(shares) >= len(before.variables)
    assert shares == sorted(shares) and 0 <= shares[0] < shares[-1] <= 1
