"""Looking is not editing: an address or a page that is visited never changes a network."""

import pandas as pd
import pytest

import sample_networks
from explorer.workspace import (
    Move,
    Workspace,
    building,
    linked,
    links,
    read_source,
    sample_source,
    shared,
)
from tests.support.spudd import TWO_ACTIONS

EARLIER = Move("A", "O"), Move("C", "O")


def paper_as(kind):
    work = Workspace(sample_source("paper"))
    if kind == "uploaded":
        work.open(read_source("mine.yaml", sample_networks.path("paper").read_bytes()))
    elif kind == "edited":
        building.rename(work, "F", "Far")
    elif kind == "reversed":
        work.apply(EARLIER[0])
    return work


@pytest.mark.parametrize("kind", ["sample", "uploaded", "edited", "reversed"])
@pytest.mark.parametrize(
    ("page", "view"), [("reverse", ""), ("reverse", "integrate-evidence"), ("simulate", "")]
)
def test_an_address_returns_to_a_later_reversal_and_applies_nothing(kind, page, view):
    work = paper_as(kind)
    network, detour = work.network, EARLIER[kind == "reversed" :]
    arc = next(arc for arc in work.network_after(detour).arcs() if arc == ("B", "O"))
    work.pick_arc(arc, detour)
    work.playhead.index = 3
    work.turn_to(page, view)
    address = links.to_query(work)

    reloaded = Workspace(sample_source("bayes"))
    if work.document.is_work:
        reloaded.library.open[work.document.id] = work.document
    work.pick_arc(None, ())
    for tab in (work, reloaded):  # by Back, and by a reload
        links.follow(tab, address)
        assert tab.network is network and links.to_query(tab) == address
        assert (tab.arc, tab.detour, tab.playhead.index) == (arc, detour, 3)


def test_reversals_that_an_edit_has_made_impossible_are_passed_over():
    work = paper_as("edited")
    work.pick_arc(("B", "O"), EARLIER)
    address = links.to_query(work)
    building.rename(work, "A", "Alpha")
    links.follow(work, address)
    assert (work.arc, work.detour) == (None, ())


@pytest.mark.parametrize(("page", "view"), [("policies", ""), ("reverse", "solve-best")])
def test_a_page_that_decides_sees_all_actions_and_leaves_the_others_their_own(page, view):
    work = Workspace(read_source("two.spudd", TWO_ACTIONS.encode()))
    one_action = work.remember("network", lambda: work.network)
    work.turn_to(page, view)
    assert work.remember("network", lambda: work.network).decisions == ("Action",)
    work.observe(pd.DataFrame({"x": ["true"]}))
    assert work.network.decisions and len(work.observations) == 1
    work.turn_to("simulate")
    assert work.network is one_action and not one_action.decisions and len(work.observations) == 1


def test_an_edit_of_a_policy_keeps_all_actions_and_says_so():
    work = Workspace(read_source("two.spudd", TWO_ACTIONS.encode()))
    work.turn_to("policies")
    work.set_policies({"mine": {"Action": (1.0, 0.0)}}, "adding a policy")
    assert "every page" in work.notice
    work.turn_to("simulate")
    assert work.network.decisions
    work.travel(-1)
    assert not work.network.decisions


SETTINGS = {
    ("simulate", "draws"): {linked.SLICES: 30, linked.METHOD: "weighting", shared.SEED: 4},
    ("reverse", "integrate-evidence"): {
        linked.TURNED: 2,
        linked.FIRST: ["C"],
        linked.SIMPLIFY: True,
        shared.SENSORS: shared.TriedSensors(["E"], ("O",)),
    },
}


@pytest.mark.parametrize("view", SETTINGS)
def test_a_reload_keeps_a_views_settings_and_the_sample_stays_a_sample(view):
    work, reloaded = paper_as("sample"), Workspace(sample_source("bayes"))
    work.turn_to(*view)
    for slot, value in SETTINGS[view].items():
        slot.set(work, value)
    links.follow(reloaded, links.to_query(work))
    assert {slot: slot.get(reloaded) for slot in SETTINGS[view]} == SETTINGS[view]
    assert not work.document.is_work and not reloaded.document.is_work


@pytest.mark.parametrize("text", ["0", "-3", "1e99", "true", "[", "", "9" * 5000])
def test_a_setting_that_no_control_allows_is_passed_over(text):
    work = paper_as("sample")
    links.follow(work, {"page": "simulate", "slices": text, "sensors": text})
    assert linked.SLICES.get(work) is None and shared.SENSORS.get(work) is None
