"""Diff follows the renames that the document knows of."""

from engine.editing import tree_edits
from engine.formats import Reading
from explorer.views.debug.diff import changes_after
from explorer.workspace import Workspace, building, sample_source


def since_opening(work):
    return changes_after(work.original, work.version.renames, work.network, lambda _: None)


def test_a_renamed_variables_changed_leaf_is_listed_and_no_arc_changes():
    work = Workspace(sample_source("bayes"))
    building.rename(work, "Disease", "Sick")
    building.rename_value(work, "Test", "positive", "red")
    building.rename(work, "Sick", "Ill")
    edited = tree_edits.set_leaf(work.network, tree_edits.Place("Ill", ()), [0.25, 0.75])
    work.edit(Reading(edited), "changing a leaf")
    found = since_opening(work)
    assert found.renamed == {"Disease": "Ill"}
    assert found.renamed_values == {"Test": {"positive": "red"}}
    [tree] = found.trees
    assert (tree.name, tree.gained, tree.lost, len(tree.edits)) == ("Ill", (), (), 1)


def test_rewards_are_followed_and_a_later_variable_is_passed_over():
    work = Workspace(sample_source("orchard"))
    reward = next(iter(work.network.rewards))
    building.rename(work, reward, "Gain")
    building.add(work, "New", ["a", "b"], "chance")
    building.rename(work, "New", "Newer")
    found = since_opening(work)
    assert found.renamed == {reward: "Gain"} and not found.trees
