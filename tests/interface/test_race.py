"""The race is fair, and its words follow its measurements."""

import time
from threading import Thread

import numpy as np
import pytest

import engine
from engine.evidence import read_evidence
from engine.simulation import details, parallel
from engine.simulation.savings import race as racing
from engine.simulation.savings.experiments import Setup
from engine.simulation.savings.race import Runner, fastest_runners, laps
from engine.simulation.settings import Settings
from explorer.drawing import race_track
from explorer.drawing.race_track import Race
from explorer.views.simulate import race as view
from explorer.views.simulate.race_words import rules, verdict
from tests.support.networks import awkward_network, observations_of, sample

RUNNERS = [Runner("none", False, 1), Runner("schedule", False, 1)]


def setup_of(name):
    network = sample(name)
    evidence = read_evidence(network, observations_of(name), 6)
    return Setup(evidence, network.interest, Settings(trials=300, seed=3, resample=True))


def race_of(setup, count=4):
    return Race(RUNNERS, setup.settings.trials, count, list(laps(setup, RUNNERS, count)), 0)


def timed(race, *seconds, **changes):
    changes = {"waited": 0, "doubts": ()} | changes
    pairs = zip(race.laps, seconds, strict=True)
    return race._replace(laps=[lap._replace(seconds=own, **changes) for lap, own in pairs])


def test_each_lap_is_the_run_with_its_seed_on_both_sides():
    race = race_of(setup_of("plant"))
    options = {"slices": 6, "trials": 300, "resample": True}
    runs = [
        engine.simulate(sample("plant"), observations_of("plant"), seed=seed, **options)
        for seed in range(3, 7)
    ]
    expected = np.mean([run.estimates[race.event] for run in runs], axis=0)
    assert np.array_equal(race.answer(0, 4), race.answer(1, 4))
    assert race.answer(1, 4) == pytest.approx(expected)
    assert all(lap.disagreement == 0 and lap.draws[1] < lap.draws[0] for lap in race.laps)


def test_each_side_gets_its_fastest_sampler_and_they_take_turns(monkeypatch):
    made, split = [], parallel.split

    def noting(program, evidence, settings, here):
        batches = split(program, evidence, settings, here)
        made.append((settings.skip, batches[0].walk))
        return batches

    monkeypatch.setattr(parallel, "split", noting)
    quick = {("structure", True): 0.002, ("schedule", False): 0.001}
    monkeypatch.setattr(details, "busy_seconds", lambda run: quick.get(made[-1], 0.01))
    runners = fastest_runners(setup := setup_of("paper"), lambda: None)
    assert [runner[:2] for runner in runners] == list(quick) and len(set(made)) == 6
    made.clear()
    list(laps(setup, runners, 2))
    assert made == [*quick, *reversed(quick)]


def test_the_headline_is_green_only_for_a_clear_win_on_a_quiet_machine():
    race = race_of(setup_of("paper"))
    won = [(2, 1)] * 4
    said, kind = verdict(timed(race, *won))
    assert kind == "good" and "wins: it is 2.00 times as fast" in said
    for changed, words in (
        (timed(race, *[(1, 2)] * 4), "loses: it is 0.50 times as fast"),
        (timed(race, (2, 1), (2, 1), (1, 2), (1, 2)), "does not clearly win"),
        (timed(race, *won, waited=3), "held the race up for 50% of the time"),
        (timed(race, *won, disagreement=0.1), "The answers differ"),
        (timed(race, *won, doubts=("It collapsed.",)), "It collapsed."),
    ):
        said, kind = verdict(changed)
        assert words in said and kind != "good"


def test_the_lanes_show_the_laps_that_had_ended_by_then():
    race = timed(race_of(setup_of("paper")), *[(2, 1)] * 4)
    without, scheduled = race_track.lanes(race, 4.5).split('class="lane"')[1:]
    assert "600 trials" in without and "width:56.2%" in without and "finished" not in without
    assert "1,200 trials" in scheduled and "finished in 4.00 s" in scheduled
    without, scheduled = race_track.lanes(race, 8).split('class="lane"')[1:]
    assert "width:100.0%" in without and "width:50.0%" in scheduled


def test_the_rules_say_what_planning_cost_and_what_the_plain_side_leaves_out():
    race = timed(race_of(setup_of("paper")), *[(2, 1)] * 4)._replace(planning=2.5)
    assert "2,500 ms, once, off the clock: 3 laps would repay it" in rules(race, True)
    pruned = race._replace(runners=[Runner("structure", False, 1), RUNNERS[1]])
    assert "leaves out" in rules(pruned, True) and "leaves out" not in rules(race, True)


def test_names_stay_text_in_the_lanes():
    network = awkward_network()
    setup = Setup(read_evidence(network, None, 2), network.interest, Settings(trials=20))
    assert "&lt;b&gt;x&lt;/b&gt;" in race_track.lanes(race_of(setup), 99)


def test_races_run_one_at_a_time_and_a_stopped_one_gives_way(monkeypatch):
    monkeypatch.setattr(racing, "MOST_LAPS", 2)
    monkeypatch.setattr(view, "_SECONDS_PER_FRAME", 0.001)
    setup, shown = setup_of("paper"), []

    def stop(share):
        raise InterruptedError

    def show(race):
        shown.append(race.began)
        time.sleep(0.01)

    with pytest.raises(InterruptedError):
        view._run(setup, show, stop)
    threads = [Thread(target=view._run, args=(setup, show, lambda share: None)) for _ in range(3)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert len(set(shown)) == 3 and shown == sorted(shown)
