import doctest
import importlib
import json

import pytest

import sample_networks
from engine.formats import parse_network
from engine.formats.native.policy import parse_policy
from tests.formats.test_perseus import TEXT as SPUDD
from tests.support.planning import HIDDEN_MACHINE, MACHINE
from tests.test_docs import blocks


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    texts = {
        "machine.yaml": MACHINE,
        "hidden.yaml": HIDDEN_MACHINE,
        "words.yaml": MACHINE.replace("-7", "dear"),
        "same-slice.yaml": MACHINE.replace("Work':", "Work:").replace(
            "Work: {Machine: {ok: [1, 0], worn: [0, 1]}}", "Work: run"
        ),
        "peek.yaml": "cpts:\n  Work: {Machine: {ok: run, worn: mend}}",
        "seen.csv": "t,Machine,Work\n0,ok,run\n1,worn,run\n",
        "two.spudd": SPUDD,
    }
    for name, text in texts.items():
        (tmp_path / name).write_text(text)


@pytest.fixture
def result(tsar):
    def run(words):
        code, out, err = tsar(*words.split(), "--json")
        assert code == 0, err
        return json.loads(out)

    return run


def test_the_json_after_observations(result):
    found = result("evaluate machine.yaml --evidence seen.csv --slices 2")
    assert found["value"] == pytest.approx(-3 + 0.95 * 10) and found["standard_error"] == 0
    assert found["by_slice"] == pytest.approx([-3, 10]) and found["first_slice"] == 2
    assert found["by_reward"]["Bill"] == pytest.approx([-7, 0])
    assert found["draws"] == {"Machine": 2, "Work": 2}


def test_each_kind_of_policy(result):
    def value(words):
        return result(f"evaluate {words} --exact")["value"]

    assert value("machine.yaml --policy mend") == pytest.approx(3 * (1 - 0.95**40) / 0.05)
    assert value("machine.yaml --policy peek.yaml") == value("machine.yaml")
    path = sample_networks.policy_paths("turbine")["when-broken"]
    assert result("evaluate turbine --policy when-broken") == result("evaluate turbine")
    assert value(f"turbine --policy {path}") == value("turbine")


def test_a_spudd_file_always_opens_with_all_its_actions(tsar, result):
    assert "no policy for Action" in tsar("evaluate", "two.spudd")[2]
    assert result("evaluate two.spudd") == result("evaluate two.spudd --policy random")
    assert len(result("evaluate two.spudd --policy fix")["by_slice"]) == 7
    assert result("info two.spudd --policy fix")["decisions"] == ["Action"]
    assert "Action" not in result("info two.spudd")["variables"]


def test_the_text_gives_the_error_the_slices_and_what_no_sensor_shows(tsar):
    _, out, err = tsar("evaluate", "hidden.yaml")
    assert " ± " in out and "slices 0 to 39" in out and "Bill" in out
    assert "Work tests Machine, which no sensor shows" in err


def test_a_collapse_of_the_weights_names_the_option_that_mends_it(tsar):
    assert tsar("generate", "turbine", "--slices", 100, "-o", "long.csv")[0] == 0
    _, _, err = tsar("evaluate", "turbine", "--evidence", "long.csv", "--slices", 2)
    assert "resampling (--resample)" in err


@pytest.mark.parametrize(
    "command",
    [
        "info",
        "schedule",
        "simulate",
        "exact",
        "check",
        "integrate",
        "generate -o o.csv",
        "draw -o o.svg",
        "convert o.yaml",
        "reverse Bearing Turning",
        "diff turbine",
    ],
)
def test_every_command_takes_a_policy(tsar, command):
    name, *rest = command.split()
    assert tsar(name, "turbine", *rest, "--policy", "on-alarm")[0] == 0
    code, _, err = tsar(name, "turbine", *rest, "--policy", "servce")
    assert code == 2 and "Unknown action servce" in err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("evaluate words.yaml", "words.yaml, line 16: In the reward Bill: 'dear' is not a number"),
        ("evaluate same-slice.yaml --policy peek.yaml", "peek.yaml, line 2: The arcs form a cycle"),
        ("evaluate two.spudd --policy fox", "Unknown action fox: it is not a value of the dec"),
        ("evaluate machine.yaml --policy gone.yaml", "gone.yaml: The file cannot be read"),
        ("evaluate turbine --policy on-alrm", "Did you mean on-alarm"),
        ("evaluate paper", "no rewards"),
        ("info two.spudd --action fix --policy fix", "Leave out the action (--action)"),
    ],
)
def test_errors(tsar, words, message):
    code, out, err = tsar(*words.split())
    assert (code, out) == (2, "") and message in err


@pytest.mark.parametrize("extension", ["bif", "bifxml", "net", "xdsl"])
def test_another_format_says_what_it_left_out(tsar, extension):
    code, _, err = tsar("convert", "machine.yaml", f"out.{extension}")
    assert code == 0 and all(word in err for word in ("discount", "horizon", "Work"))


def test_the_study_runs_a_decision_problem_under_policies(result, tmp_path):
    (folder := tmp_path / "more").mkdir()
    (folder / "two.spudd").write_text(SPUDD.replace("action wait", "action noop"))
    (folder / "static.yaml").write_bytes(sample_networks.path("bayes").read_bytes())
    (first := tmp_path / "first").mkdir()
    (first / "bayes.yaml").write_bytes(sample_networks.path("bayes").read_bytes())
    found = result("study first --dynamic-from more")
    assert (list(found["static"]), list(found["dynamic"])) == (["bayes.yaml"], ["two.spudd"])
    problem = found["policies"]["two.spudd"]
    assert (problem["leaves"], problem["rows"], list(problem["runs"])) == (7, 8, ["noop", "random"])
    assert problem["runs"]["random"]["draws"]["none"] == 3 * 40


def test_the_files_in_the_manual():
    policy, network = blocks("policies.md", "yaml")
    machine = parse_network(network).network
    assert parse_policy(machine, policy).network.parents("Work") == ("Work'", "Machine")


@pytest.mark.parametrize(
    "module",
    ["engine.policies", "engine.simulation.evaluation", "explorer.drawing.reward_formatting"],
)
def test_docstrings(module):
    outcome = doctest.testmod(importlib.import_module(module))
    assert outcome.attempted and not outcome.failed
