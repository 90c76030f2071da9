"""300 quick actions on every page, under lag. TSAR_SEEDS=1,2,3 tries other seeds."""

import os
from urllib.parse import urlsplit

import pytest

from scripts.driving import Tab
from tests.support.building import built
from tests.support.restless import Wanderer
from tests.support.spudd import TWO_ACTIONS


@pytest.mark.parametrize("seed", os.environ.get("TSAR_SEEDS", "0").split(","))
def test_300_quick_actions_raise_nothing_and_only_edits_change_a_network(
    visitor, address, tmp_path, seed
):
    tab = Tab(visitor, address)  # a reload cuts requests short, which the usual tab complains of
    person = Wanderer(tab, int(seed), lag=200)

    def look_around(actions):
        before = built(tab).cpts
        person.wander(actions, may_edit=False)
        assert built(tab).cpts == before, person.log

    assert tab.visit("page=network&sample=paper").page.evaluate("lagging")
    look_around(90)

    (path := tmp_path / "two.spudd").write_text(TWO_ACTIONS)
    tab.upload(path)
    look_around(50)

    tab.visit("page=debug&view=cases&sample=greenhouse").click("Swap them").click("Network")
    edited = urlsplit(tab.page.url).query
    person.wander(120, may_edit=True)
    tab.visit(edited)
    look_around(40)
    assert person.faults == {} and len(person.log) == 300
