import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import engine
from engine import Network, TsarError
from engine.errors import LimitError
from tests.support.networks import brute_joint, random_network, random_observations

OPTIONS = [{}, {"order": "auto"}, {"simplify": True}, {"budget": 25}, {"order": ["V0", "V1"]}]


@pytest.mark.parametrize("options", OPTIONS, ids=str)
@given(seed=st.integers(0, 10_000), dynamic=st.booleans())
def test_integration_keeps_the_joint_and_the_estimates(options, seed, dynamic):
    network = random_network(seed, 3 if dynamic else 5, dynamic=dynamic, sensors=2)
    result = engine.integrate(network, **options)
    after = Network(result.network.variables, result.network.cpts, result.network.initial)
    for one, other in ((network, after), (network.first_slice, after.first_slice)):
        assert np.abs(brute_joint(one) - brute_joint(other)).max() < 1e-12
        if "budget" not in options:
            assert all(
                set(other.in_slice_parents(s)) <= {*network.sensors} for s in network.sensors
            )
    left = {(p, s) for s in network.sensors for p in after.in_slice_parents(s)}
    assert set(result.weighted) == {arc for arc in left if arc[0] not in network.sensors}
    assert not result.reversals or after.leaves() <= options.get("budget", 10**6)
    observations = random_observations(network, 3 if dynamic else 1, seed)
    one, other = (
        engine.exact(n, observations, interest=network.interest) for n in (network, after)
    )
    assert np.allclose(one.estimates, other.estimates, atol=1e-10)


def test_the_search_on_the_papers_example(paper):
    assert engine.integrate(paper).final_leaves == 194
    best = engine.integrate(paper, order="auto")
    assert (best.final_leaves, best.exhaustive, len(best.tried)) == (183, True, 24)
    assert max(attempt.leaves for attempt in best.tried) == 361


def test_a_search_that_runs_out_of_work_is_no_worse_than_the_default(paper, monkeypatch):
    monkeypatch.setattr("engine.reversal.ordering.SEARCH_WORK", 2500)
    result = engine.integrate(paper, order="auto")
    assert not result.exhaustive and 2 <= len(result.tried) < 24 and result.final_leaves <= 194


@pytest.mark.parametrize("kind", [list, np.array])
def test_a_given_order_is_followed(paper, kind):
    result = engine.integrate(paper, order=kind(["D", "B", "A", "C"]))
    assert [reversal.parent for reversal in result.reversals] == ["D", "B", "A", "C"]


@pytest.mark.parametrize(
    "options", [{"sensors": []}, {"sensors": ["Q"]}, {"order": ["Q"]}, {"budget": 0}]
)
def test_bad_requests_are_refused(paper, options):
    with pytest.raises(TsarError):
        engine.integrate(paper, **options)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_game_of_life_is_refused_whole_but_simulates_on_a_budget(corpus):
    network = engine.load(corpus / "game_of_life_inst_pomdp__1.sperseus")
    with pytest.raises(LimitError, match="`budget`"):
        engine.integrate(network)
    observations, _ = engine.generate(network, 3, seed=1)
    result = engine.simulate(network, observations, trials=20_000, resample=True)
    assert len(observations.columns) == 9 and any("weighted" in note for note in result.notes)
    assert np.allclose(result.estimates, engine.exact(network, observations).estimates, atol=0.05)


def test_slice_0_has_an_integration_of_its_own(paper):
    result = engine.integrate(paper)
    assert [reversal.parent for reversal in result.initial_reversals] == ["A", "C", "B", "D"]
    assert result.network.first_slice.parents("O") == ()


def test_integration_reports_progress_and_can_be_stopped(paper):
    shares = []
    engine.integrate(paper, order="auto", progress=shares.append)
    assert len(shares) > 3 and shares == sorted(shares) and shares[-1] == 1
    with pytest.raises(ZeroDivisionError):
        engine.integrate(paper, progress=lambda share: 1 / 0)
