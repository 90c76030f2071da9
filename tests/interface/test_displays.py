"""Every public result has a short repr, and shows itself in a notebook."""

import base64
import gzip
import html
import json
import pickle
import re
import subprocess
import sys
from dataclasses import asdict, replace
from functools import cache
from itertools import pairwise
from pathlib import Path

import pytest

import engine
import sample_networks
from engine import Leaf, Network, TsarError, split
from explorer.notebook import charts, stepper
from tests.support.networks import AWKWARD_NAMES, awkward_network, sample

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
CASES = Path(__file__).parents[1] / "cases"
PLAIN_VALUES = {  # calls that give nothing, a pandas table, another library's model or a network
    *("Leaf", "TsarError", "save", "generate", "load_observations", "log_likelihood", "predict"),
    *("load", "to_pgmpy", "to_pyagrum", "from_pgmpy", "from_pyagrum"),
}


def tracker(network, **options):
    online = engine.OnlineFilter(network, **options)
    online.update({network.sensors[0]: network.variables[network.sensors[0]][0]})
    return online


@cache
def results():
    """By call, each result with some words that its display must hold."""
    paper, greenhouse, bakery = sample("paper"), sample("greenhouse"), sample("bakery")
    integration, cases = engine.integrate(paper), sample_networks.cases_path("greenhouse")
    reversal, seen = engine.reverse(paper, "A", "O"), {"O": ["true", "false", "true"]}
    return {
        "Network": [(paper, "<svg"), (sample("orchard"), "2 decisions")],
        "split": [
            (paper.cpts["A"], ">true<"),
            (split("Rain", {"light": Leaf((0.9, 0.1)), "else": Leaf((0.1, 0.9))}), ">any other<"),
            (split("Rain", [Leaf([3]), Leaf([4])]), ">value 1<"),
        ],
        "reverse": [(reversal, "New tree of A")],
        "integrate": [
            (integration, "Integration takes"),
            (engine.integrate(integration.network), "nothing"),
        ],
        "sample_graph": [(engine.sample_graph(paper, "E"), "<svg")],
        "schedule": [
            (engine.schedule(integration.network), "Draw F, unless (E = false and D = true)")
        ],
        "simulate": [
            (engine.simulate(paper, seen, trials=200), "the schedule skips"),
            (engine.simulate(bakery, {"Loaf": "flat"}, skip="none"), "skipping is off"),
        ],
        "exact": [
            (engine.exact(paper, seen), "at slice 2"),
            (engine.exact(bakery), "exact posteriors"),
        ],
        "evaluate": [
            (engine.evaluate(sample("turbine"), policy="run", slices=1, exact=True), "22.4"),
            (engine.evaluate(sample("turbine"), slices=4, trials=100), "standard error"),
        ],
        "compare": [(engine.compare(sample("umbrella"), slices=5, seconds=0.05), "Times sooner")],
        "solve": [
            (engine.solve(sample("orchard")), "Policy of Test"),
            (engine.solve(bakery, {"Loaf": "flat"}, query="Yeast"), "Posterior of Yeast"),
        ],
        "fit": [(engine.fit(greenhouse, cases), "Fitted")],
        "prune": [(engine.prune(greenhouse, 0.05), "pruned"), (engine.prune(bakery, 0), "No tree")],
        "check": [
            (engine.check(greenhouse, cases), "Where the first finding lies"),
            (
                engine.check(CASES / "heart.yaml", expect=CASES / "heart_expectations.yaml"),
                "breaks 3 of its 4",
            ),
            (engine.check(paper), "The trees themselves give"),
        ],
        "sensitivity": [(engine.sensitivity(paper, "A", "true", seen), "A = true at slice 2")],
        "diff": [(engine.diff(paper, reversal.network), "joint distribution is the same")],
        "OnlineFilter": [
            (tracker(paper), "probability at slice 0"),
            (tracker(paper, trials=100), "high"),
            (engine.OnlineFilter(paper), "0 slices"),
        ],
    }


@pytest.mark.parametrize("name", sorted(set(engine.__all__) - PLAIN_VALUES))
def test_a_result_is_short_in_print_and_shows_itself(name):
    for result, expected in results()[name]:
        assert len(repr(result)) < 900 and "frozenset" not in repr(result)
        shown = html.unescape(result._repr_html_())
        assert expected in shown and "cannot be drawn" not in shown
        assert repr(pickle.loads(pickle.dumps(result))) == repr(result)
        if hasattr(result, "_ipython_display_"):
            assert all(figure.data and figure.layout.title.text for figure in charts(result))


def test_a_skip_condition_prints_its_values_and_is_still_a_context():
    [(plan, _)] = results()["schedule"]
    assert repr(plan.skip["F"][0]) == "<E = false, D = true>"
    assert plan.skip["F"][0] == {"E": frozenset({1}), "D": frozenset({0})}
    assert asdict(plan)["skip"] == plan.skip


def test_the_charts_hold_the_results_own_numbers():
    run = results()["simulate"][0][0]
    estimate, draws = charts(run)
    [line] = estimate.select_traces({"name": "estimate"})
    assert list(line.y) == run.estimates["A", "true"].tolist()
    made = dict(zip(draws.data[0].y, draws.data[0].x, strict=True))
    assert made["F"] == run.draws["F"] < 3
    estimate.update_layout(title="Mine")
    assert charts(run)[0].layout.title.text == "P(A = true), with its 95% band"
    with pytest.raises(TsarError, match="F is not among"):
        charts(run, "F")


def test_a_doubted_run_says_so_first():
    run = engine.simulate(
        sample("tracking"),
        sample_networks.observations_path("tracking"),
        integrate=False,
        trials=100,
    )
    assert run.doubts and "do not trust" in repr(run)
    assert re.search("<p><b>(.*?)</b>", run._repr_html_())[1].startswith("Do not trust this run.")


def test_no_name_becomes_markup():
    network = awkward_network()
    first, second = AWKWARD_NAMES[:2]
    seen, cases = engine.generate(network, 30)
    reversal, run = (
        engine.reverse(network, first, second),
        engine.simulate(network, seen[:3], trials=50),
    )
    for result in (
        *(network, network.cpts[second], reversal, run, tracker(network)),
        *(engine.integrate(network), engine.schedule(network), engine.exact(network, seen[:3])),
        *(engine.fit(network, cases), engine.check(network, cases), engine.prune(network, 9)),
        engine.diff(network, reversal.network),
        engine.sensitivity(network, first, network.variables[first][0]),
        engine.solve(network, seen[:1], query=first),
    ):
        assert not re.search("<b>x|<i>|</script", result._repr_html_()), type(result)
    assert not any("<b>x" in str(figure.to_dict()) for figure in charts(run))


def test_a_large_network_is_shown_in_part_and_a_refused_one_lends_no_names():
    names = [f"V{number}" for number in range(200)]
    step = [Leaf((0.9, 0.1)), Leaf((0.2, 0.8))]
    cpts = {child: split(parent, step) for parent, child in pairwise(names)}
    chain = Network(dict.fromkeys(names, ("on", "off")), cpts | {"V0": step[0]})
    assert "Only a part is drawn" in chain._repr_html_()
    assert len(repr(engine.exact(chain))) < 300
    with pytest.raises(TsarError) as refused:
        replace(chain, variables={"V1": ("on", "off")})
    assert refused.traceback and ">off<" in chain.cpts["V1"]._repr_html_()


def test_the_explorer_is_loaded_only_when_a_result_is_shown():
    code = (
        "import sys, engine, sample_networks; [getattr(engine, name) for name in engine.__all__];"
        "network = engine.load(sample_networks.path('bayes')); repr(engine.exact(network));"
        "print('explorer' in sys.modules); network._repr_html_();"
        "print('explorer' in sys.modules, 'streamlit' in sys.modules)"
    )
    printed = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert printed.split() == ["False", "True", "False"]


def test_the_papers_stepper_adds_at_most_a_megabyte_to_a_notebook():
    page = stepper(results()["reverse"][0][0])
    shown = page._repr_html_()
    assert len(shown) <= 1_000_000
    packed = re.search(r'atob\("(.*?)"\)', html.unescape(shown))[1]
    stored = json.loads(gzip.decompress(base64.b64decode(packed)))
    assert stored["cut"].join(stored["pieces"][number] for number in stored["order"]) == page.html


def test_an_integration_with_no_steps_has_no_stepper():
    with pytest.raises(TsarError, match="reversed no arc"):
        stepper(results()["integrate"][1][0])
