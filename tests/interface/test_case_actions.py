"""Changing a network from its cases, and pruning it, without a browser."""

from pathlib import Path

import pytest

import engine
from engine.errors import TsarError
from engine.inspection.fit import fit
from engine.learning.pruning import Curve
from explorer.drawing.pruning_chart import tradeoff
from explorer.views.debug import case_actions, case_tree
from explorer.views.debug.pruning import opening_point
from explorer.wording import pruning_words
from explorer.workspace import Workspace, case_file, read_source, sample_source
from tests.support.networks import sample

CASES = Path(__file__).parents[1] / "cases"
DRIPS = b"Drip\n" + b"yes\n" * 114 + b"no\n" * 886


def checked(name, data=None):
    work = Workspace(read_source(f"{name}.yaml", (CASES / f"{name}.yaml").read_bytes()))
    case_file.load(work, "cases.csv", data or (CASES / f"{name}.csv").read_bytes())
    return work, fit(work.network, case_file.current(work).cases(work))


def quietly(share):
    pass


def test_an_arc_that_fits_either_way_can_be_added_either_way():
    _, result = checked("direction")
    [fault] = (own for own in result.faults if own.either_way)
    one = case_actions.repair(result, fault, quietly)
    other = case_actions.repair_the_other_way(result, fault, quietly)
    assert "the other way round" in one.said
    assert {*one.network.arcs(), *other.network.arcs()} == {("Shift", "Scrap"), ("Scrap", "Shift")}


def test_equal_explanations_are_grouped_and_repairing_all_calls_its_choice_a_guess():
    _, result = checked("hidden", DRIPS)
    assert len(result.faults) > 1
    assert all(case_tree.explanations(result, own) == result.faults for own in result.faults)
    assert "is a guess" in case_actions.repair_everything(result, quietly).said


def test_a_leaf_that_no_case_shows_is_fitted_through_other_variables():
    _, result = checked("hidden")
    outcome = case_actions.fit_one_leaf(result, result.faults[0].tally, quietly)
    assert outcome.network.cpts["Leak"][0] == pytest.approx(0.1, abs=0.02)
    assert outcome.network.cpts["Drip"] == result.network.cpts["Drip"]
    assert outcome.said.startswith("Fitted the prior of Leak to about 1,000 cases")


def test_stopped_or_idle_work_is_no_step():
    work, result = checked("direction")
    case_actions.apply(work, None)
    case_actions.apply(work, case_actions.fit_every_leaf(result, quietly))
    again = fit(work.network, result.cases)
    case_actions.apply(work, case_actions.fit_every_leaf(again, quietly))
    assert [version.change for version in work.document.history[1:]] == ["fitting every leaf"]


@pytest.mark.parametrize("action", ["repair_everything", "fit_every_leaf", "grow_trees"])
def test_each_action_can_be_stopped(action):
    def stop(share):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        getattr(case_actions, action)(checked("direction")[1], stop)


def test_a_table_starts_a_network_of_its_own_and_a_bad_one_changes_nothing():
    work = Workspace(sample_source("diagnosis"))
    with pytest.raises(TsarError, match="holds numbers"):
        case_file.start_network(work, "bad.csv", b"1.5,2\n3,4\n")
    assert work.sample == "diagnosis"
    case_file.start_network(work, "cars.csv", b"Fuel,Lights\nnone,dim\nsome,bright\n")
    assert (work.blank, work.name, work.page, work.view) == (True, "cars", "debug", "cases")
    assert "its columns are variables of" in work.notice


@pytest.mark.parametrize("name", ["paper", "plant", "diagnosis"])
def test_pruning_opens_within_a_small_loss_on_a_chart_that_holds_that_point(name):
    curve = Curve(sample(name))
    point = opening_point(curve)
    opened, most = curve.at(point), curve.at(curve.point_within(0.01))
    assert opened.loss <= 0.01
    assert opened.leaves_before - opened.leaves >= 0.95 * (most.leaves_before - most.leaves)
    stops = tradeoff(curve.points, 0, point)["stops"]
    assert point in [stop["point"] for stop in stops]
    across = [stop["x"] for stop in stops]
    assert across == sorted(across) and across[0] == 0 and across[-1] <= 1


def test_the_loss_in_plain_words_is_the_fall_in_a_typical_probability():
    curve = Curve(engine.load(CASES / "hidden.yaml"), ["Smell"])
    # Smell then has its marginal of 0.0565, and the loss is its mutual information with Leak.
    said = pruning_words.headline(curve.at(1), "Smell", 0)
    assert curve.at(1).loss == pytest.approx(0.01459, abs=1e-4)
    assert "from 2 to 1 leaf" in said and "1.4% less likely" in said
    move = pruning_words.largest_move(curve.network, 0.0351, "In 20 simulated cases")
    said = pruning_words.headline(curve.at(1), "Smell", 0, move)
    assert said.endswith("1 leaf. In 20 simulated cases, a probability moves by 0.035 at most.")


def test_a_cut_that_only_another_policy_would_feel_is_not_called_free():
    curve = Curve(sample("orchard"))
    assert opening_point(curve) == 0 and curve.at(1).loss < 1e-12
    assert "other policies may be misjudged" in pruning_words.headline(curve.at(1), None, 0)


def test_a_file_is_read_again_as_chosen_and_an_older_document_has_no_choices():
    work, result = checked("hidden", b"Drip,n\nyes,3\nno,7\n")
    assert result.cases.count == 2
    case_file.choose(work, lambda now: now._replace(weight="n"))
    work.document.slots.clear()  # as a reload does
    assert case_file.current(work).cases(work).count == 10
    del work.kept["cases"]["choices"]
    assert case_file.current(work).cases(work).count == 2
