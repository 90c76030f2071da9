"""What holds of every public call: it takes a network's path, and refuses a wrong type clearly."""

import inspect
import pickle
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import engine
import explorer
import sample_networks
from engine import Leaf, Network, TsarError, split
from engine.formats import parse_network
from explorer import notebook
from tests.support.spudd import TWO_ACTIONS

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
UMBRELLA, ORCHARD = (str(sample_networks.path(name)) for name in ("umbrella", "orchard"))
SEEN = {"Umbrella": ["yes", "no"]}
CASES = pd.DataFrame({"t": [0, 1, 2], "Rain": ["yes", "no", "no"], "Umbrella": ["yes", "no", "no"]})
YES, NO, EVEN = Leaf((0.9, 0.1)), Leaf((0.2, 0.8)), Leaf((0.5, 0.5))
CALLS = [name for name in engine.__all__ if name != "TsarError"]
NETWORKS = ("network", "first", "second")  # the arguments that take one
ODD = (2.5, -1, "nonsense", b"x", [object()], {"Rain": object()}, {3: 4}, np.ones((2, 2)), None)


@cache
def loaded(path):
    return engine.load(path)


def sound_arguments(name):
    """A new public call fails the tests below until it has a row here."""
    umbrella = {"network": loaded(UMBRELLA)}
    short, with_cases = umbrella | {"observations": SEEN}, umbrella | {"cases": CASES}
    arguments = {
        "Leaf": lambda: {"numbers": [0.5, 0.5]},
        "Network": lambda: {"variables": {"Rain": ["yes", "no"]}, "cpts": {"Rain": EVEN}},
        "split": lambda: {"variable": "Rain", "branches": [YES, NO]},
        "from_pgmpy": lambda: {"model": engine.to_pgmpy(loaded(UMBRELLA))},
        "from_pyagrum": lambda: {"model": engine.to_pyagrum(loaded(UMBRELLA))},
        "load": {"path": UMBRELLA},
        "load_observations": umbrella | {"path": sample_networks.observations_path("umbrella")},
        "save": umbrella | {"path": "saved.yaml"},
        "diff": dict.fromkeys(("first", "second"), loaded(UMBRELLA)),
        "reverse": umbrella | {"parent": "Rain", "child": "Umbrella"},
        "sample_graph": umbrella | {"variable": "Rain"},
        "sensitivity": umbrella | {"variable": "Rain", "value": "yes"},
        "prune": umbrella | {"loss": 0.01, "slices": 2},
        "generate": umbrella | {"slices": 2},
        "compare": short | {"seconds": 0.01},
        "evaluate": {"network": loaded(ORCHARD), "trials": 50},
        "solve": {"network": loaded(ORCHARD)},
        **dict.fromkeys(("exact", "simulate"), short),
        **dict.fromkeys(("check", "fit", "log_likelihood", "predict"), with_cases),
        **dict.fromkeys(("OnlineFilter", "integrate", "schedule"), umbrella),
        **dict.fromkeys(("to_pgmpy", "to_pyagrum"), umbrella),
    }[name]
    return arguments() if callable(arguments) else arguments


def call(name, arguments):
    return Leaf(*arguments.values()) if name == "Leaf" else getattr(engine, name)(**arguments)


def parameters(name):
    return (
        ["numbers"] if name == "Leaf" else list(inspect.signature(getattr(engine, name)).parameters)
    )


def essence(result):
    """What two runs of one call must agree on."""
    if type(result).__name__ == "Comparison":
        return result.draws
    if type(result).__module__.startswith("pgmpy"):
        return engine.from_pgmpy(result)
    return engine.from_pyagrum(result) if hasattr(result, "cpt") else repr(result)


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", CALLS)
def test_every_call_takes_a_path_and_refuses_a_wrong_type(name):
    sound = sound_arguments(name)
    expected = essence(call(name, sound))
    if networks := [key for key in parameters(name) if key in NETWORKS]:
        path = ORCHARD if sound[networks[0]].decisions else UMBRELLA
        for spelt in (path, Path(path)):
            assert essence(call(name, sound | dict.fromkeys(networks, spelt))) == expected
    faults = []
    for key in parameters(name):
        for wrong in (object(), *ODD):
            try:
                call(name, sound | {key: wrong})
            except TsarError:
                continue
            except Exception as error:
                faults.append(f"{key}={wrong!r}: {error!r}"[:160])
            else:
                faults += [f"{key} took any object"] if type(wrong) is object else []
    assert not faults, "\n".join(faults)
    assert pickle.loads(pickle.dumps(getattr(engine, name))) is getattr(engine, name)


@pytest.mark.parametrize("name", notebook.__all__)
def test_the_notebooks_calls_refuse_a_wrong_type(name):
    for wrong in (object(), *ODD):
        with pytest.raises(TsarError):
            getattr(notebook, name)(wrong)
    assert notebook.draw(UMBRELLA, "Rain").name == "Tree of Rain"


def test_a_file_of_actions_is_opened_with_all_of_them_where_they_matter():
    path = Path("flip.dat")
    path.write_text(TWO_ACTIONS.replace("reward (0.0)", "reward (x (true (1.0)) (false (0.0)))"))
    deciding = engine.load(path, policy="random")
    assert engine.solve(path, slices=2).value == engine.solve(deciding, slices=2).value
    by_path = engine.evaluate(path, policy="random", slices=2, exact=True)
    assert by_path.value == engine.evaluate(deciding, slices=2, exact=True).value


def with_tree(tree, values=("none", "light", "heavy")):
    rain = Leaf([1 / len(values)] * len(values))
    return Network({"Rain": values, "Wet": ("yes", "no")}, {"Rain": rain, "Wet": tree})


def test_branches_by_name_mean_what_they_do_in_yaml():
    written = parse_network(
        "format: 1\nvariables: {Rain: [none, light, heavy], Wet: ['yes', 'no']}\n"
        "cpts: {Rain: [0.2, 0.3, 0.5], Wet: {Rain: {else: [0.9, 0.1], light: [0.2, 0.8]}}}"
    ).network.cpts["Wet"]
    assert with_tree(split("Rain", {"else": YES, "light": NO})).cpts["Wet"] == written
    assert with_tree(split("Rain", {"light": NO, ("heavy", "none"): YES})).cpts["Wet"] == written
    shuffled = split("Rain", {"heavy": EVEN, "none": YES, "light": NO})
    assert with_tree(shuffled) == with_tree(split("Rain", [YES, NO, EVEN]))


def test_named_branches_work_in_every_kind_of_tree():
    before = split("Rain'", {"no": NO, "yes": split("Coat", [YES, split("Coat'", {"else": EVEN})])})
    network = Network(
        {"Rain": ("yes", "no"), "Coat": ("on", "off")},
        {"Rain": before, "Coat": EVEN},
        {"Rain": split("Coat", {"off": NO, "on": YES}), "Coat": EVEN},
        decisions="Coat",
        rewards={"Dry": split("Rain", {"no": Leaf([1]), "yes": Leaf([0])})},
    )
    assert network.cpts["Rain"].branches[0].branches[1].route == (0, 0)
    assert network.initial["Rain"].branches == (YES, NO)
    assert engine.evaluate(network, slices=1, exact=True).value == pytest.approx(0.45)
    policy = {"Coat": split("Rain'", {"no": Leaf([0, 1]), "yes": Leaf([1, 0])})}
    in_order = {"Coat": split("Rain'", [Leaf([1, 0]), Leaf([0, 1])])}
    one, other = (
        engine.evaluate(network, policy=p, slices=3, exact=True) for p in (policy, in_order)
    )
    assert one.value == other.value


@pytest.mark.parametrize(
    ("branches", "message"),
    [
        (
            {"none": YES, "lihgt": NO, "heavy": NO},
            "Wet.*Rain has no value lihgt. Did you mean light",
        ),
        ({"none": YES}, "no branch for light and heavy"),
        ({"none": YES, "NONE": NO, "else": NO}, "two branches for NONE"),
        ({"none": YES, "else": 0.5}, "Give a tree"),
        ({"else": Leaf(["a", "b"])}, "not a probability"),
    ],
)
def test_a_wrong_branch_is_named(branches, message):
    with pytest.raises(TsarError, match=message):
        with_tree(split("Rain", branches))


def test_an_else_is_a_value_first_and_is_not_dropped_in_silence():
    tree = with_tree(split("Rain", {"else": YES, "if": NO}), ("if", "else")).cpts["Wet"]
    assert tree.branches == (NO, YES)
    with pytest.warns(UserWarning, match="no value of Rain is left for the else"):
        with_tree(split("Rain", {"else": YES, "wet": NO}), ("wet",))


@pytest.mark.parametrize("values", [[0, 1], [False, True], [0.5, 1.5], np.array([False, True])])
def test_values_may_be_numbers_or_booleans(values):
    first, second = values
    network = with_tree(split("Rain", {second: YES, first: NO}), values)
    assert network.variables["Rain"] == (str(first), str(second))
    assert engine.exact(network, {"Rain": second}).estimates["Wet", "yes"][0] == pytest.approx(0.9)
    assert replace(network, saved_evidence={"Rain": {0: second}}).saved_evidence
    engine.save(network, "numbers.yaml")
    assert engine.load("numbers.yaml") == network


def test_an_observed_number_falls_into_its_range():
    network = with_tree(split("Rain", [NO, YES, EVEN]), ("below 10", "10 to 20", "20 or more"))
    Path("seen.csv").write_text('Rain\n"12,8"\n')
    as_a_case = engine.log_likelihood(network, pd.DataFrame({"Rain": [12.8], "Wet": ["yes"]}))
    assert engine.exact(network, {"Rain": 12.8, "Wet": "yes"}).log_likelihood == pytest.approx(
        as_a_case[0]
    )
    for seen in ({"Rain": 12.8}, {"Rain": 10}, pd.DataFrame({"Rain": [19.9]}), "seen.csv"):
        assert engine.exact(network, seen).estimates["Wet", "yes"][0] == pytest.approx(0.9)
        assert engine.solve(network, seen, query="Wet").posterior["yes"] == pytest.approx(0.9)
        assert engine.simulate(network, seen).estimates["Wet", "yes"][0] == pytest.approx(
            0.9, abs=0.05
        )
    with pytest.raises(TsarError, match="30 falls into no single range of Rain"):
        engine.exact(with_tree(EVEN, ("0-10", "10-20")), {"Rain": 30})


def test_there_is_one_version():
    assert engine.__version__ == explorer.__version__
    assert all(part.isdigit() for part in engine.__version__.split("."))
