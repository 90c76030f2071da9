"""Where the draws go, which method wins on the clock, and what `auto` chooses."""

import json
import pickle
import time
import warnings
from dataclasses import replace

import numpy as np
import pytest

import engine
import sample_networks
from engine import Leaf, Network, TsarError, split
from engine.evidence import read_evidence
from engine.formats import read_network
from engine.notes import kind_of
from engine.relevance.reasons import outcome, surely_drawn
from engine.simulation import result_details
from engine.simulation.draw_parts import DrawParts, total
from engine.simulation.plan import prepare
from engine.simulation.savings import choice
from engine.simulation.savings.draws import better_interest, count_draws, schedule_for
from engine.simulation.savings.error_race import race
from engine.simulation.savings.methods import Method
from engine.simulation.savings.pilot import pilot
from engine.simulation.savings.speedups import MethodResult
from engine.simulation.savings.task import drawn_sets, task_for
from engine.simulation.savings.verdict import best_method, verdict
from engine.simulation.settings import Settings

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
BINARY, EVEN = ("no", "yes"), Leaf((0.5, 0.5))
FEW = Settings(trials=200, resample=True)


def sample(name):
    return engine.load(sample_networks.path(name))


def evidence_of(name, slices=None):
    network = sample(name)
    seen = engine.load_observations(sample_networks.observations_path(name), network)
    return read_evidence(network, seen, slices)


def copies(parent, noise=0.1):
    return split(parent, [Leaf((1 - noise, noise)), Leaf((noise, 1 - noise))])


def ignore(share):
    pass


def assert_parts_are_the_differences(network, seen, interest, slices):
    options = {"interest": interest, "slices": slices, "trials": 200, "resample": True}
    none, structure, schedule = (
        engine.simulate(network, seen, skip=skip, budget=3000, **options).draws
        for skip in ("none", "structure", "schedule")
    )
    evidence = read_evidence(network, seen, slices)
    draws = count_draws(evidence, interest, replace(FEW, budget=3000))
    for name, parts in draws.by_variable.items():
        gaps = none[name] - structure[name], structure[name] - schedule[name], schedule[name]
        assert parts == pytest.approx(gaps), name
        assert (draws.scheduled.reasons[name].kind == "irrelevant") >= (parts.irrelevant > 0)
    assert draws.total.all == none.sum()


@pytest.mark.parametrize("name", ["paper", "plant", "turbine", "diagnosis"])
def test_the_three_parts_are_the_differences_between_the_skip_modes(name):
    network = sample(name)
    seen = engine.load_observations(sample_networks.observations_path(name), network)
    interest = network.interest[:1] or list(network.variables)[:1]
    assert_parts_are_the_differences(network, seen, interest, 25 if network.dynamic else None)


def test_so_they_are_on_every_dynamic_model_of_the_corpus(corpus, wild):
    endings = [
        ".dat",
        ".spudd",
        ".sperseus",
        ".txt",
        ".yaml",
        "patrol.pgmx",
        ".oobn",
        "two_ships.xdsl",
    ]
    paths = [p for p in (*corpus.iterdir(), *wild.iterdir()) if p.name.endswith(tuple(endings))]
    assert len(paths) > 15
    for path in paths:
        reading = read_network(path)
        network = read_network(path, dynamic=True).network if reading.two_slice else reading.network
        seen = engine.generate(network, 3)[0] if network.sensors else None
        assert_parts_are_the_differences(network, seen, list(network.variables)[:1], 5)


def test_on_navigation_nearly_all_that_is_saved_is_irrelevant(corpus, tsar):
    path = corpus / "navigation_inst_pomdp__1.sperseus"
    out = tsar("simulate", path, "--interest", "robot_at__x21_y20", "--slices", 100)[1]
    assert (
        "Of 1,900 draws in a trial, 1,300 are irrelevant, the schedule skips 6, and 594 are made."
        in out
    )


def test_the_station_skips_what_the_case_says(cases):
    network = engine.load(cases / "station.yaml")
    evidence = read_evidence(network, engine.load_observations(cases / "station.csv", network))
    parts = count_draws(evidence, network.interest, Settings()).total
    assert (parts.all, parts.irrelevant) == (500, 0)
    assert parts.skipped == pytest.approx(218, abs=8)
    assert (
        choice.choose(evidence, network.interest, Settings(auto=True)).settings.skip != "schedule"
    )


def test_the_schedule_that_is_shown_is_the_one_that_is_followed():
    evidence = evidence_of("turbine")
    draws = count_draws(evidence, ["Bearing"], FEW)
    shown = schedule_for(evidence, ["Bearing"], FEW)
    assert shown.schedule == draws.scheduled.schedule
    assert shown.reasons["Price"].kind == "irrelevant"
    assert draws.by_variable["Price"] == DrawParts(irrelevant=evidence.slices)


def test_a_value_that_the_condition_does_not_settle_is_too_early_to_say():
    plan = schedule_for(evidence_of("paper"), ["A"], FEW).schedule
    true, false = 0, 1
    assert outcome(plan, "F", {"E": false}) == "too early"
    assert outcome(plan, "F", {"E": false, "D": true}) == "skipped"
    assert outcome(plan, "F", {"E": true}) == "drawn"


def test_each_variable_has_its_reason():
    cpts = {
        "Switch": copies("Switch'"),
        "Spare": EVEN,
        "Feed": EVEN,
        "Idle": EVEN,
        "Out": split("Feed", [split("Switch", [EVEN, copies("Spare")]), Leaf((0.2, 0.8))]),
        "Gauge": copies("Out"),
    }
    network = Network(dict.fromkeys(cpts, BINARY), cpts, {"Switch": EVEN})
    evidence = read_evidence(network, {"Gauge": ["yes"]}, 3)
    found = schedule_for(evidence, ["Out"], replace(FEW, integrate=False)).reasons
    assert {name: str(reason) for name, reason in found.items()} == {
        "Switch": "always reads its past",
        "Spare": "skipped by context",
        "Feed": "always read by Out",
        "Idle": "irrelevant",
        "Out": "of interest",
        "Gauge": "drawn where it is not observed",
    }
    assert found["Spare"].condition and found["Feed"].readers == ("Out",)


@pytest.mark.parametrize("name", ["paper", "plant", "turbine", "tracking"])
def test_what_is_surely_drawn_is_never_skipped(name):
    evidence = evidence_of(name)
    plan = prepare(evidence, evidence.network.interest or ["Bearing"], Settings())
    sure = surely_drawn(plan.network, plan.relevant, plan.schedule.interest)
    assert not sure & plan.schedule.skip.keys()


def test_where_little_is_skipped_a_better_question_is_suggested():
    cpts = {"Switch": copies("Switch'"), "Spare": EVEN}
    cpts["Out"] = split("Switch", [EVEN, copies("Spare")])
    evidence = read_evidence(Network(dict.fromkeys(cpts, BINARY), cpts, {"Switch": EVEN}), None, 20)
    found = better_interest(evidence, count_draws(evidence, ["Switch"], FEW))
    assert found.variable == "Out"
    assert found.parts.skipped == pytest.approx(10, abs=1.5)  # Spare, half of the time
    assert better_interest(evidence, count_draws(evidence, ["Out"], FEW)) is None
    umbrella = evidence_of("umbrella")
    assert better_interest(umbrella, count_draws(umbrella, ["Rain"], FEW)).variable is None


def test_a_value_counts_its_draws_in_the_same_parts(tsar):
    none, structure, schedule = (
        json.loads(tsar("evaluate", "turbine", "--slices", 8, "--skip", skip, "--json")[1])
        for skip in ("none", "structure", "schedule")
    )
    every, relevant, made = (sum(run["draws"].values()) for run in (none, structure, schedule))
    parts = {"all": every, "irrelevant": every - relevant, "skipped": relevant - made}
    assert schedule["draw_parts"] == pytest.approx(parts | {"drawn": made})


def test_the_parts_add_up_as_they_are_printed():
    assert DrawParts(0, 26.5, 213.5).sentence() == (
        "Of 240 draws in a trial, none is irrelevant, the schedule skips 26, and 214 are made."
    )
    assert "skips 0.3, and 2.7 are made" in total([DrawParts(1), DrawParts(0, 0.3, 2.7)]).sentence()


@pytest.fixture(scope="module")
def bottling():
    return engine.compare(sample("bottling"), slices=20, seconds=1)


def test_integration_wins_by_far_on_the_bottling_line(bottling):
    plain, both = bottling.methods["resampling"], bottling.methods["integration+resampling"]
    assert (plain.error / both.error) ** 2 > 15  # which no load can change
    assert both.speedup == pytest.approx(
        plain.error**2 * plain.seconds / (both.error**2 * both.seconds)
    )
    assert both.low < both.speedup < both.high
    assert bottling.methods["schedule"].error == both.error
    assert bottling.methods["weighting"].flattered and not both.flattered
    assert (bottling.reference, bottling.methods["exact"].error) == ("exact", 0)
    assert "times sooner than the plain particle filter" in bottling.verdict
    assert kind_of(bottling.notes[0]) == "drawn observations" and bottling.sets > 1
    assert len(repr(bottling)) < 400 and len(repr(both)) < 120
    assert pickle.loads(pickle.dumps(bottling)).methods == bottling.methods


def test_the_errors_are_those_of_simulate_against_exact_and_the_command_agrees(tsar):
    network, path = sample("umbrella"), sample_networks.observations_path("umbrella")
    found = engine.compare(network, path, seconds=0.001)  # which is the fewest runs
    truth = engine.exact(network, path).estimates
    out = tsar("compare", "umbrella", "--evidence", path, "--seconds", 0.001, "--json")[1]
    for name, integrate in (("resampling", False), ("integration+resampling", True)):
        method = found.methods[name]
        options = {"trials": method.trials, "integrate": integrate, "resample": True}
        runs = [engine.simulate(network, path, seed=n, **options) for n in range(method.runs)]
        error = np.sqrt(np.mean([(run.estimates - truth) ** 2 for run in runs]))
        assert method.error == pytest.approx(error)
        assert json.loads(out)["methods"][name]["error"] == method.error
    assert json.loads(out)["draws"] == found.draws.as_json()
    assert "drawn observations" not in map(kind_of, found.notes)


def test_a_static_network_is_compared_with_likelihood_weighting(tsar):
    found = engine.compare(sample("diagnosis"), seconds=0.1)
    assert list(found.methods) == ["weighting", "integration", "schedule", "exact"]
    assert found.baseline == "weighting" and found.methods["weighting"].speedup == 1
    code, out, _ = tsar("compare", "diagnosis", "--seconds", 0.1)
    assert code == 0 and out.startswith("Use ")


def test_a_network_with_no_sensors_is_asked_what_is_seen():
    blind = replace(sample("umbrella"), sensors=())
    with pytest.raises(TsarError) as refusal:
        engine.compare(blind)
    assert refusal.value.problems[0].kind == "no sensors"
    assert engine.compare(blind, sensors="Umbrella", slices=3, seconds=0.01).interest == ("Rain",)


@pytest.mark.parametrize("seconds", [0, -1, float("nan"), float("inf"), "5"])
def test_a_time_that_is_none_is_refused(seconds):
    with pytest.raises(TsarError, match="seconds"):
        engine.compare(sample("umbrella"), seconds=seconds)


def test_a_comparison_reports_progress_and_can_be_stopped():
    shares = []

    def stop(share):
        shares.append(share)
        if share > 0.2:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        engine.compare(sample("umbrella"), slices=5, seconds=0.1, progress=stop)
    assert shares == sorted(shares) and shares[-1] < 0.5


def results(**rows):
    """From each method's (error, seconds, further fields), against `resampling`."""
    found = {}
    for name, (error, seconds, *more) in rows.items():
        name = name.replace("both", "integration+resampling")
        speedup = error and rows["resampling"][0] ** 2 * rows["resampling"][1] / error**2 / seconds
        span = (speedup, speedup * 0.9, speedup * 1.1) if error else ()
        found[name] = MethodResult(name, 100, seconds, 0, error, *span, runs=10, **dict(*more))
    return found


def test_a_loss_is_said_as_plainly_as_a_win():
    methods = results(integration=(9, 1), resampling=(1, 1), both=(1, 2), schedule=(1, 3))
    assert verdict(methods, best_method(methods), "resampling", 1) == (
        "Use resampling: integration+resampling takes 2 times as long to reach the same error "
        "(1.8 to 2.2); the schedule makes a run 50% slower."
    )


def test_the_best_method_neither_fails_nor_collapses_nor_wins_by_noise():
    methods = results(
        weighting=(0.1, 1, {"failed": 5}),
        integration=(0.1, 1, {"flattered": True}),
        resampling=(1, 1),
        both=(0.5, 1),
        schedule=(0.5, 0.95),
    )
    assert best_method(methods) == "integration+resampling"
    methods["schedule"] = replace(methods["schedule"], seconds=0.6)
    assert best_method(methods) == "schedule"


@pytest.mark.parametrize(("name", "skips"), [("umbrella", False), ("paper", True)])
def test_the_schedule_gets_no_more_credit_than_its_skipping_explains(monkeypatch, name, skips):
    run = Method.run

    def lucky(method, *arguments):
        return run(method, *arguments)._replace(seconds=0.01 if method.name == "schedule" else 1)

    monkeypatch.setattr(Method, "run", lucky)
    found = engine.compare(sample(name), slices=5, seconds=0.001)
    assert bool(found.draws.skipped) == skips
    assert found.methods["schedule"].seconds == pytest.approx(1 - found.draws.skipped_share)
    assert skips or (found.best != "schedule" and "the schedule saves no time" in found.verdict)


@pytest.mark.parametrize(("seconds", "said"), [(1.2, True), (5, False)])
def test_the_verdict_says_where_exact_inference_takes_about_as_long(seconds, said):
    methods = results(integration=(9, 1), resampling=(1, 1), both=(0.5, 1), schedule=(0.5, 1))
    methods["exact"] = MethodResult("exact", 0, seconds, 0, 0)
    assert ("exact inference" in verdict(methods, best_method(methods), "resampling", 1)) == said


def test_in_a_race_the_better_method_needs_fewer_trials():
    task = task_for(sample("bottling"), None, slices=20)
    *_, end = states = list(race(task, "resampling", "schedule", 0, ignore, seconds=0.1))
    plain, whole = end.lanes
    assert end.over and not states[0].over
    assert whole.arrived and whole.points[-1].error <= end.target
    assert plain.points[0].error > 2 * whole.points[0].error
    for side in (0, 1):
        shares = [state.lanes[side].share for state in states]
        assert shares == sorted(shares)
    with pytest.raises(TsarError, match="Did you mean schedule"):
        next(race(task, "resampling", "schedul", 0, ignore))


def test_the_pilot_measures_what_integration_would_gain():
    """Integration makes these weights even. Blind, they are 0.9 or 0.1: 0.41 / 0.5² is 1.64."""
    cpts = {"X": EVEN, "Sharp": copies("X"), "Blunt": copies("X", 0.5)}
    network = Network(dict.fromkeys(cpts, BINARY), cpts, {})
    (evidence,) = drawn_sets(network, ["Sharp", "Blunt"], 40, 1, 0)
    measured = pilot(prepare(evidence, ["X"], Settings(integrate=False)), evidence, 0, 40)
    assert measured.gain == pytest.approx(1.64, rel=0.06)
    assert measured.gain_from(["Blunt"]) == pytest.approx(1)


def test_auto_is_the_run_that_it_names_and_reads_no_clock(monkeypatch):
    network, path = sample("plant"), sample_networks.observations_path("plant")
    run = engine.simulate(network, path, auto=True, trials=300)
    used = result_details.method_used(run)
    assert used == {"integrate": True, "budget": None, "resample": True, "skip": "schedule"}
    assert run.estimates.equals(engine.simulate(network, path, trials=300, **used).estimates)
    (note,) = (note for note in run.notes if kind_of(note) == "chosen")
    assert note == "Auto chose evidence integration with resampling, with the schedule."
    evidence = evidence_of("plant")
    with monkeypatch.context() as stopped:
        for clock in ("perf_counter", "thread_time", "process_time", "monotonic", "time"):
            stopped.delattr(time, clock)
        again = choice.choose(evidence, network.interest, Settings(auto=True, trials=300))
    assert again.notes == (note,)


def test_auto_keeps_an_option_that_was_changed(tsar):
    path = sample_networks.observations_path("paper")
    words = "simulate", "paper", "--evidence", path, "--auto", "--json"
    assert json.loads(tsar(*words)[1])["settings"]["skip"] == "structure"
    kept = json.loads(tsar(*words, "--no-integrate", "--skip", "none")[1])["settings"]
    assert kept == {"integrate": False, "budget": None, "resample": True, "skip": "none"}


def test_auto_does_without_resampling_where_the_weights_stay_even():
    def resamples(noise):
        cpts = {"X": copies("X'", 0.3), "Gauge": copies("X", noise)}
        network = Network(dict.fromkeys(cpts, BINARY), cpts, {"X": EVEN})
        (evidence,) = drawn_sets(network, ["Gauge"], 20, 1, 0)
        return choice.choose(evidence, ["X"], Settings(auto=True)).settings.resample

    assert resamples(0.1) and not resamples(0)  # a perfect gauge leaves all trials one past


def test_a_certain_answer_is_not_called_a_win():
    cpts = {"X": EVEN, "Gauge": copies("X", 0)}
    network = Network(dict.fromkeys(cpts, BINARY), cpts, sensors=("Gauge",))
    assert "no error to save" in engine.compare(network, seconds=0.01).verdict


def costly(noise):
    """Integration makes the sensor's tree test every cell's past."""
    cells = [f"C{n}" for n in range(9)]
    rng = np.random.default_rng(0)

    def reading(names):
        if not names:
            p = rng.choice([noise, 1 - noise]) + rng.uniform(-1, 1) * 1e-4
            return Leaf((p, 1 - p))
        return split(names[0], [reading(names[1:]), reading(names[1:])])

    cpts = {name: copies(name + "'", 0.3) for name in cells} | {"Gauge": reading(cells)}
    return Network(dict.fromkeys(cpts, BINARY), cpts, dict.fromkeys(cells, EVEN), ("Gauge",))


@pytest.mark.parametrize(("noise", "integrates"), [(0.49, False), (0.001, True)])
def test_a_costly_integration_is_chosen_only_for_a_sensor_that_tells_much(noise, integrates):
    (evidence,) = drawn_sets(costly(noise), ["Gauge"], 20, 1, 0)
    assert choice.choose(evidence, ["C0"], Settings(auto=True)).settings.integrate == integrates


def test_auto_turns_to_another_method_when_every_trial_dies(monkeypatch):
    cpts = {"X": Leaf((1 - 1e-9, 1e-9)), "Gauge": copies("X", 0)}
    network = Network(dict.fromkeys(cpts, BINARY), cpts)
    blind = lambda _, settings: replace(settings, integrate=False)  # noqa: E731
    monkeypatch.setattr(choice._Chooser, "_with_integration", blind)
    run = engine.simulate(network, {"Gauge": "yes"}, auto=True)
    assert run.estimates["X", "yes"][0] == 1
    assert "first choice died" in run.notes[-1]
    with pytest.raises(TsarError, match="Every trial has weight 0"):
        engine.simulate(network, {"Gauge": "yes"}, auto=True, integrate=False)


def test_python_warns_of_a_run_that_should_not_be_trusted(tsar):
    network, path = sample("tracking"), sample_networks.observations_path("tracking")
    with pytest.warns(UserWarning, match="collapsed.*auto=True") as caught:
        run = engine.simulate(network, path, integrate=False)
    assert caught[0].filename == __file__ and run.doubts[0] in run.notes
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert not engine.simulate(network, path, auto=True).doubts
        assert "collapsed" in tsar("simulate", "tracking", "--evidence", path, "--no-integrate")[2]


def test_a_value_has_its_doubts_and_can_be_left_to_auto(cases):
    with pytest.warns(UserWarning, match="auto"):
        result = engine.evaluate(engine.load(cases / "rare_loss.yaml"))
    assert result.doubts[0].kind == "rare reward"
    network, path = sample("turbine"), sample_networks.observations_path("turbine")
    chosen = engine.evaluate(network, path, slices=10, auto=True)
    exact = engine.evaluate(network, path, slices=10, exact=True)
    assert abs(chosen.value - exact.value) < 4 * chosen.standard_error
    assert result_details.method_used(chosen)["resample"] and not exact.doubts
