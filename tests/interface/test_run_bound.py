"""The bound on one run in the app."""

from explorer.controls.number_inputs import MOST_TRIAL_SLICES, MOST_TRIALS, too_large


def test_the_most_trials_stay_possible_over_few_slices():
    assert not too_large(MOST_TRIALS, 5)
    assert "over 6 slices you can have 8,333,333 trials" in too_large(MOST_TRIALS, 6)


def test_the_trials_that_are_offered_are_the_most_that_fit():
    for slices in (7, 100, 99_999):
        most = MOST_TRIAL_SLICES // slices
        assert f"{most:,} trials" in too_large(most + 1, slices) and not too_large(most, slices)
