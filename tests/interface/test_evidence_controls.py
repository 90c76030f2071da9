"""What the pages are told of the evidence and the variables of interest, without a browser."""

import math
from dataclasses import replace

import pandas as pd
import pytest

from engine.formats import Reading
from explorer.controls.evidence import evidence_of, observe, observed_variables
from explorer.controls.evidence_bar import from_logarithm
from explorer.controls.interest import chosen_interest
from explorer.controls.posteriors import Answers
from explorer.workspace import Workspace, sample_source


@pytest.fixture
def work():
    return Workspace(sample_source("umbrella"))


def test_the_observed_variables_follow_the_evidence(work):
    work.observe(pd.DataFrame())
    assert observed_variables(work) == ("Umbrella",)
    observe(work, 3, "Rain", "no")
    assert observed_variables(work) == ("Rain",)
    assert Answers(work).beliefs["Umbrella"] == pytest.approx([0.2, 0.8])


def test_no_variable_is_of_interest_unasked(work):
    work.edit(Reading(replace(work.network, interest=())), "unmarking")
    assert chosen_interest(work) == []


def test_soft_evidence_that_an_edit_spoils_is_left_out_with_a_note(work):
    work.observe(pd.DataFrame({"Umbrella": ["yes"], "Rain=yes": [1.0], "Rain=no": [2.0]}))
    work.edit(Reading(replace(work.network, decisions=("Rain",))), "marking")
    evidence = evidence_of(work)
    assert evidence.observations() == [(0, "Umbrella")]
    assert "Rain is a decision" in evidence.notes[0]


def test_a_probability_too_small_for_a_float_is_still_written():
    logarithms = math.log(0.25), math.log(9.99e-7), -2109.057
    assert list(map(from_logarithm, logarithms)) == ["0.25", "1.0 × 10⁻⁶", "1.1 × 10⁻⁹¹⁶"]
