"""The race's bars and words follow its measurements."""

import re
import time
from threading import Thread

import pytest

from engine.simulation.savings.error_race import ErrorRace, Lane
from engine.simulation.savings.speedups import Point
from explorer.drawing import race_track
from explorer.views.simulate import race as view
from explorer.wording.method_words import race_verdict


def lane(method, title, *points, gave_up=False):
    points = tuple(Point(*point) for point in points)
    share = 0.5 if gave_up else 1.0
    return Lane(method, title, 0.02, points, points[-1].seconds, 1000, share, gave_up)


QUICK = lane("schedule", "the whole method", (0.5, 0.02), (1, 0.01))
SLOW = lane("resampling", "the plain particle filter", (1, 0.02), (2, 0.04), (4, 0.009))


def race_of(*lanes):
    return ErrorRace(0.01, "exact", lanes)


def widths(race, clock):
    return [float(width) for width in re.findall(r"width:([\d.]+)%", race_track.lanes(race, clock))]


@pytest.mark.parametrize("order", [1, -1])
def test_the_winners_bar_arrives_first_and_no_bar_goes_back(order):
    race = race_of(*[QUICK, SLOW][::order])
    found = [widths(race, clock)[::order] for clock in (0, 0.5, 1, 2, 4)]
    assert found == [[0, 0], [25, 0], [100, 25], [100, 25], [100, 100]]
    assert race_track.lanes(race, 2).count("arrived") == 1
    assert "arrived first, in 1 s" in race_track.lanes(race, race_track.known_until(race))


def test_a_race_in_progress_is_shown_only_as_far_as_both_clocks_have_come():
    running = [each._replace(share=0.5) for each in (QUICK, SLOW)]
    assert race_track.known_until(race_of(*running)) == 1


def test_the_verdict_names_the_winner_a_tie_and_a_method_that_gave_up():
    assert "The whole method reached an error of 0.01 in 1 s, 4 times sooner than the plain" in (
        race_verdict(race_of(SLOW, QUICK))
    )
    assert "a tie" in race_verdict(race_of(QUICK, SLOW._replace(seconds=1.05)))
    beaten = lane("weighting", "likelihood weighting", (5, 0.2), gave_up=True)
    assert "Likelihood weighting had not after 5 s" in race_verdict(race_of(QUICK, beaten))
    assert "Neither" in race_verdict(race_of(beaten, beaten))


def test_races_run_one_at_a_time_and_a_stopped_one_gives_way(monkeypatch):
    monkeypatch.setattr(view, "_SECONDS_PER_FRAME", 0.001)
    steps = []

    def laps(progress):
        mine = object()
        for _ in range(3):
            progress(0)
            steps.append(mine)
            time.sleep(0.005)
            yield race_of(QUICK, SLOW)

    def stop(share):
        raise InterruptedError

    with pytest.raises(InterruptedError):
        view._run(laps, id, stop)
    threads = [Thread(target=view._run, args=(laps, id, id)) for _ in range(3)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert steps == [each for each in dict.fromkeys(steps) for _ in range(3)] and len(steps) == 9
