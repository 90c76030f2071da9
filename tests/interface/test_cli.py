import json
import socket
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

import engine
import explorer
import sample_networks
from tests.mathematics.test_inspection import FAULTY
from tests.support.networks import AWKWARD_NAMES, awkward_network

ROOT = Path(__file__).parents[2]
EVIDENCE = sample_networks.observations_path("paper")


@pytest.fixture
def result(tsar):
    def run(*arguments):
        code, out, _ = tsar(*arguments, "--json")
        assert code == 0
        return json.loads(out)

    return run


def test_info(result):
    info = result("info", "paper")
    assert info["dynamic"] is True
    assert info["variables"]["O"] == {
        "values": ["true", "false"],
        "parents": [*"ABCD"],
        "leaves": 6,
        "rows": 16,
    }


def test_reverse_then_diff(result, tmp_path):
    out = result(
        "reverse",
        "paper",
        "A",
        "O",
        "--steps",
        "-o",
        tmp_path / "r.yaml",
        "--html",
        tmp_path / "r.html",
    )
    assert out["reversals"] == [
        {
            "parent": "A",
            "child": "O",
            "parent_cpt": {"leaves": 30, "computed": 20, "rows": 256},
            "child_cpt": {"leaves": 13, "computed": 10, "rows": 128},
        }
    ]
    assert sum(step["operation"] == "evaluate" for step in out["steps"]) == 30
    assert (tmp_path / "r.html").read_text("utf-8").startswith("<!doctype html>")
    diff = result("diff", "paper", tmp_path / "r.yaml")
    assert diff["same_joint"] is True and {d["variable"] for d in diff["differences"]} == {"A", "O"}


def test_integrate(result):
    out = result("integrate", "paper", "--sensors", "O", "--order", "A,C,B,D")
    assert out["total"] == {"leaves": 233, "computed": 210, "rows": 864}
    assert result("integrate", "paper", "--order", "auto")["final_leaves"] == 183
    assert result("integrate", "paper", "--budget", "100")["weighted"]


def test_schedule(result):
    out = result("schedule", "paper", "--interest", "A")
    assert out["skip"] == {
        "F": [{"E": "false", "D": "true"}, {"E": "false", "D": "false", "C": "false"}]
    }
    assert out["irrelevant"] == [] and sorted(out["order"]) == [*"ABCDEFO"]
    assert result("schedule", "plant")["skip"]["Weir"] == [{"Weather": "dry"}, {"Weather": "wet"}]


def test_simulate_agrees_with_exact_and_with_itself_on_workers(result):
    shared = ["paper", "--evidence", EVIDENCE, "--slices", 25]
    alone = result("simulate", *shared, "--trials", 40_000)
    assert np.allclose(
        alone["estimates"]["A"], result("exact", *shared)["estimates"]["A"], atol=0.03
    )
    assert len(alone["ess"]) == 25 and alone["draws"]["O"] == 5 and alone["seconds"] > 0
    assert (
        result("simulate", *shared, "--trials", 40_000, "--workers", 2)["estimates"]
        == alone["estimates"]
    )


def test_simulate_on_a_dask_cluster(result):
    from distributed import LocalCluster

    with LocalCluster(n_workers=1, host="127.0.0.1", dashboard_address=None) as cluster:
        there = result("simulate", "umbrella", "--scheduler", cluster.scheduler_address)
    assert there["estimates"] == result("simulate", "umbrella")["estimates"]


def test_generate_writes_observations_and_their_truth(tsar, tmp_path, paper):
    seen, truth = tmp_path / "seen.csv", tmp_path / "truth.csv"
    assert tsar("generate", "paper", "--slices", 7, "-o", seen, "--truth", truth)[0] == 0
    whole = engine.load_observations(truth, paper)
    assert whole.shape == (7, 7) and engine.load_observations(seen, paper).equals(whole[["O"]])


def test_convert_and_check(tsar, result, tmp_path):
    (source := tmp_path / "faulty.yaml").write_text(FAULTY)
    assert len(result("check", source)["findings"]) == 6
    code, out, err = tsar("convert", source, tmp_path / "out.bif")
    assert (code, out) == (0, "") and "rescaled" in err
    assert result("diff", source, tmp_path / "out.bif")["same_joint"] is True


def test_a_spudd_action_is_chosen(result, corpus):
    info = result("info", corpus / "coffee.dat", "--action", "buyc")
    assert info["variables"]["hrc"]["parents"] == ["hrc'", "l'"]


@pytest.mark.parametrize("name", sample_networks.NAMES)
@pytest.mark.parametrize("command", ["info", "integrate", "schedule", "simulate", "check"])
def test_every_sample_works_in_words(tsar, command, name):
    observations = sample_networks.observations_path(name) if command == "simulate" else None
    options = ["--evidence", observations, "--resample"] if observations else []
    code, out, err = tsar(command, name, *options)
    assert (code, err) == (0, "") and out.strip()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("reverse diagnosis Battery Lights -o out.yaml", "Battery -> Starter -> Lights"),
        ("reverse paper A O -o out.txt --html out.html", "out.txt: The extension"),
        ("reverse paper A O -o out.yaml --html none/out.html", "folder does not exist"),
        ("info papr", "Did you mean paper?"),
        ("info missing.yaml", "missing.yaml: The file cannot be read"),
        ("info .", "cannot be read"),
        ("info paper --action go", "Only SPUDD"),
        ("integrate paper --order A,Z", "Unknown variable Z"),
        ("simulate paper --skip lasy", "Did you mean lazy?"),
        ("simulate bayes --slices 3", "static"),
        ("exact paper --interest Q", "Unknown variable of interest Q"),
        ("convert paper none/out.bif", "cannot be written"),
        ("draw paper Q -o out.svg", "Unknown variable Q"),
        ("draw paper -o out.gif", "Use .svg"),
        ("explore missing.bif", "cannot be read"),
        ("study .", "No network"),
    ],
)
def test_bad_input_exits_with_2_and_one_message(tsar, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    code, out, err = tsar(*arguments.split())
    assert (code, out, err.count("\n")) == (2, "", 1) and message in err
    assert not list(tmp_path.iterdir())


def test_an_action_that_the_policy_never_takes_is_in_no_condition(tsar):
    assert "Draw Oil, unless Work = repair." in tsar("schedule", "turbine")[1]


def test_the_schedule_says_what_keeps_each_variable(tsar, result):
    out = tsar("schedule", "turbine", "--interest", "Bearing")[1]
    assert "Irrelevant, so never drawn:" in out and "Price" in out and "Never skipped: " in out
    reasons = result("schedule", "turbine", "--interest", "Bearing")["reasons"]
    assert (reasons["Price"]["kind"], reasons["Bearing"]["kind"]) == ("irrelevant", "of interest")


def test_the_version(tsar):
    assert tsar("--version") == (0, f"tsar {explorer.__version__}\n", "")


def test_info_loads_no_library_that_it_does_not_need():
    script = (
        "import atexit, sys; atexit.register(lambda: print(*sys.modules, file=sys.stderr));"
        "from explorer.cli import main; main(['info', 'paper'])"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=ROOT)
    assert "dynamic network" in run.stdout
    assert not {"numpy", "pandas", "networkx", "streamlit"} & set(run.stderr.split())


def test_a_cluster_with_no_workers_is_reported(tsar, monkeypatch):
    from distributed import LocalCluster

    monkeypatch.setattr("explorer.cli.workers._SECONDS_FOR_WORKERS", 1)
    with LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address=None) as cluster:
        code, _, err = tsar("simulate", "paper", "--scheduler", cluster.scheduler_address)
    assert code == 2 and "has no workers" in err and "dask worker" in err


def test_a_busy_port_is_reported(tsar):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        code, _, err = tsar("--port", taken.getsockname()[1])
    assert code == 2 and "Choose another with --port" in err


def test_awkward_names_appear_as_typed_in_tables_and_pictures(tsar, tmp_path, monkeypatch):
    monkeypatch.setenv("COLUMNS", "200")
    engine.save(awkward_network(), source := tmp_path / "n.yaml")
    assert all(name in tsar("info", source)[1] for name in AWKWARD_NAMES)
    for extension in ("svg", "png", "pdf", "dot"):
        assert tsar("draw", source, "-o", tmp_path / f"n.{extension}")[0] == 0
    texts = {node.text for node in ElementTree.parse(tmp_path / "n.svg").iterfind(".//{*}text")}
    assert texts >= {*AWKWARD_NAMES}
    assert (tmp_path / "n.png").read_bytes().startswith(b"\x89PNG")


def test_the_study_fills_its_page_and_keeps_the_prose(tsar, result, tmp_path):
    for name in ("diagnosis", "umbrella"):
        (tmp_path / f"{name}.yaml").write_bytes(sample_networks.path(name).read_bytes())
    (page := tmp_path / "page.md").write_text(
        "Before\n<!-- study: start -->old<!-- study: end -->\nAfter"
    )
    out = result("study", tmp_path, "-o", page)
    assert out["static"]["diagnosis.yaml"]["leaves"] == 16
    assert out["dynamic"]["umbrella.yaml"]["draws"]["none"] == 20
    assert out["speedups"]["umbrella.yaml"]["methods"]["weighting"]["speedup"] < 1
    text = page.read_text("utf-8")
    assert "| umbrella.yaml | Rain | 20 | 0 | 0 | 20 | 20 |" in text and "plain particle" in text
    assert text.startswith("Before") and text.endswith("After") and "| diagnosis.yaml | 6 |" in text
    assert "diagnosis.yaml" in (tmp_path / "page-chart.svg").read_text()
