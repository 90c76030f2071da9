"""What the Policies page says, without a browser."""

from dataclasses import replace
from pathlib import Path

import pytest

import engine
import sample_networks
from engine.formats import parse_network
from engine.formats.native.policy import fitting_policies
from engine.policies import under, with_policy
from engine.rewards import scaled
from engine.simulation.settings import Settings
from engine.trees import Leaf, leaf_count, split
from explorer.views.policies import policy_values, verdict
from explorer.views.policies.best import Best, common_outlook, find_best
from explorer.views.policies.policy_list import BEST, Shelf
from explorer.workspace import Workspace, read_source, sample_source
from explorer.workspace.shared import policy_left_out, show_policy
from tests.support.networks import sample
from tests.support.planning import random_problem

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")  # notes on reading a file
CASES = Path(__file__).parents[1] / "cases"
GAMBLE = """format: 2
variables: {Crash: [yes, no], Load: [high, low], Plan: [bold, safe]}
decisions: [Plan]
cpts: {Crash: [0.00001, 0.99999], Load: [0.5, 0.5]}
rewards:
  Loss: {Plan: {bold: {Crash: {yes: -10000000, no: 0}}, safe: -1}}
  Output: {Load: {high: 2, low: 1}}
"""


def quiet(share):
    pass


def compared(network, policies, observations=None, slices=None, best=None):
    """The headline, the worth of each policy, and the best."""
    question = policy_values.Question(
        common_outlook(network, observations, slices), Settings(), None
    )
    best = best or find_best(network, observations, slices, quiet)
    networks = {BEST: under(network, best.policy)} if best.policy else {}
    networks |= {name: with_policy(network, policy) for name, policy in policies.items()}
    found = {name: policy_values.worth(question, each, quiet) for name, each in networks.items()}
    return verdict.headline(found, best, question), found, best


@pytest.mark.parametrize(
    ("file", "name", "value"),
    [
        ("oil_wildcatter.net", "Test, then drill unless diffuse", 22.5),
        ("pinball.xdsl", "BusinessDecision = Rentals", 276.25),
        ("decide_test.pgmx", "Test, then therapy if positive", 9.3289),
    ],
)
def test_the_banner_names_the_best_policy_of_a_real_diagram(wild, file, name, value):
    (text, kind), found, _ = compared(engine.load(wild / file), {"random": "random"})
    assert text.startswith(f"The best policy is “{name}”. Its expected reward is {value}.")
    assert kind == "good" and "random" not in text
    assert found[BEST].value == pytest.approx(value) and found[BEST].is_exact


@pytest.mark.parametrize("seed", range(24))
def test_the_policy_shown_earns_what_is_said_and_no_plain_one_earns_more(seed):
    network = random_problem(seed, dynamic=seed % 2 == 1)
    _, found, best = compared(network, {"random": "random"}, slices=3 if network.dynamic else None)
    assert found["random"].value <= best.ceiling + 1e-9
    assert found[BEST].value == pytest.approx(best.solution.policy_value)
    assert not found[BEST].hidden


def test_branches_for_an_action_that_is_never_taken_are_left_out(wild):
    best = find_best(engine.load(wild / "oil_wildcatter.net"), None, None, quiet)
    assert leaf_count(best.policy["Drill"]) == 2


def test_a_set_decision_is_no_part_of_the_name_and_an_open_one_is_asked_for():
    orchard = sample("orchard")
    assert (
        find_best(orchard, {"Test": "yes", "Result": "negative"}, None, quiet).name == "Skip spray"
    )
    refused = find_best(orchard, {"Result": "negative"}, None, quiet)
    assert refused.policy is None and "Set Test in the evidence" in refused.why_not


def test_a_bound_is_called_one_and_the_leader_is_not_called_the_best():
    turbine, paths = sample("turbine"), sample_networks.policy_paths("turbine")
    policies = fitting_policies(turbine, paths)
    seen = engine.load_observations(sample_networks.observations_path("turbine"), turbine)
    (text, kind), found, best = compared(turbine, policies, seen)
    assert kind == "note" and "upper bound" in text and "The best policy is not known" in text
    assert text.startswith("Of the 3 compared, follow “by-calendar”: it leads with 830.933 over")
    assert "with Price, Oil, Bearing and Mount hidden" in text and "1,032.65" in text
    assert all(each.is_exact and each.value < best.ceiling for each in found.values())
    assert not verdict.notes(found, best)


def test_a_policy_that_reaches_the_bound_is_known_to_be_best():
    turbine = sample("turbine")
    dear = replace(
        turbine, rewards=turbine.rewards | {"Crew": scaled(turbine.rewards["Crew"], 1e4)}
    )
    (text, kind), _, best = compared(dear, {"random": "random", "idle": "run"})
    assert best.is_bound and kind == "good" and text.startswith("No policy does better than idle")


def test_a_policy_that_tests_what_its_decision_does_not_know_never_wins():
    yes, no = Leaf((1, 0)), Leaf((0, 1))
    peek = {"Test": no, "Spray": split("Blight", [yes, no])}
    early = {"Test": split("Spring", [yes, no]), "Spray": split("Result", [yes, no, no])}
    (text, kind), found, _ = compared(sample("orchard"), {"peek": peek, "early": early})
    assert found["peek"].hidden == ["Blight"] and found["early"].hidden == ["Spring"]
    assert "peek earns 94, but tests Blight, which is not known when deciding" in text
    assert kind == "note" and policy_values.ranked(found)[0] == BEST


@pytest.mark.parametrize(
    ("file", "table", "value"),
    [("rare_loss", None, -48.5), ("rare_cause", "rare_cause", -984.77), ("slow", "slow1000", 50)],
)
def test_values_that_sampling_gets_wrong_are_exact(file, table, value):
    network = engine.load(CASES / f"{file}.yaml")
    seen = table and engine.load_observations(CASES / f"{table}.csv", network)
    question = policy_values.Question(common_outlook(network, seen, None), Settings(), None)
    own = policy_values.worth(question, network, quiet)
    assert own.is_exact and own.value == pytest.approx(value, abs=0.01)


def test_nothing_is_ranked_under_a_warning(monkeypatch):
    monkeypatch.setattr(policy_values, "EXACT_WORK", -1)
    network, unsolved = parse_network(GAMBLE).network, Best(why_not="It is too large.")
    (text, kind), found, _ = compared(network, {"bold": "bold", "safe": "safe"}, best=unsolved)
    assert found["bold"].value > found["safe"].value  # which is wrong: bold is worth -98.5
    assert kind == "error" and "bold cannot be trusted, so no policy is ranked" in text
    assert "Loss" in text and "leads" not in text
    assert found["bold"].text.startswith("in doubt: -98.5 to")


def test_a_decision_made_once_is_made_once_under_every_policy():
    path = CASES / "genie_one_off_cost.xdsl"
    work = Workspace(read_source(path.name, path.read_bytes()))
    shelf = Shelf(work)
    shelf.best = find_best(work.network, None, None, quiet)
    question = policy_values.Question(common_outlook(work.network, None, None), Settings(), None)
    names = shelf.with_best(shelf.compared)
    values = {
        shelf.title(n): policy_values.worth(question, shelf.network(n), quiet).value for n in names
    }
    right = {"Buy = sturdy": 44, "random": 38.308, "always cheap": 32.616, "always sturdy": 44}
    assert values == pytest.approx(right)


def test_a_kept_policy_follows_its_action_when_the_values_are_swapped():
    text = (CASES / "order_a.yaml").read_text()
    work = Workspace(read_source("order_a.yaml", text.encode()))
    Shelf(work).add("kept", Shelf(work).policies["always run"], "copying it")
    work.edit(parse_network(text.replace("[run, mend]", "[mend, run]")), "editing the text")
    question = policy_values.Question(common_outlook(work.network, None, None), Settings(), None)
    assert policy_values.worth(question, Shelf(work).network("kept"), quiet).value == 100


def test_a_download_says_when_it_lacks_the_policy_on_screen():
    work = Workspace(sample_source("orchard"))
    work.turn_to("policies")
    shelf = Shelf(work)
    shelf.best = find_best(work.network, None, None, quiet)
    show_policy(work, shelf.title(BEST), shelf.best.policy)
    assert "“Test, then spray if positive”, is not in this file" in policy_left_out(work)
    shelf.adopt(BEST)
    assert policy_left_out(work) is None
