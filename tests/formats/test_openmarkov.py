"""What OpenMarkov's files say of knowledge, time and criteria, and what they hold for people."""

import re
from itertools import product

import pyagrum
import pytest

import engine
from engine.formats import parse_network, read_network
from engine.policies import known_at
from engine.rewards import by_criterion, lacks_rates, rewards_in, with_rates
from tests.support.dialects import OPENMARKOV


def changed(cases, name, *swaps):
    text = (cases / f"openmarkov_{name}.pgmx").read_text("utf-8")
    for old, new in swaps:
        assert old in text
        text = text.replace(old, new, 1)
    return parse_network(text)


def value(network, **options):
    return engine.evaluate(network, exact=True, **options).value


def best_by_pyagrum(network, folder):
    engine.save(network, folder / "diagram.bifxml")
    solver = pyagrum.ShaferShenoyLIMIDInference(pyagrum.loadID(str(folder / "diagram.bifxml")))
    solver.makeInference()
    return solver.MEU()["mean"]


ONLY_IF_LOOKED = (
    '<Potential type="Table"><Variables><Variable name="Look"/><Variable name="Water"/></Variables>'
    "<Values>1 0 1 0</Values></Potential><RevelationCondition>"
)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_revelation_tells_the_decision_only_under_its_choice(cases, tmp_path):
    network = changed(cases, "revelation").network
    assert known_at(network, "Dig") == ("Look", "Water seen") and known_at(network, "Look") == ()
    assert best_by_pyagrum(network, tmp_path) == pytest.approx(40)
    for look, water in product(("yes", "no"), repeat=2):
        seen = engine.exact(network, {"Look": look, "Water": water}, interest=["Water seen"])
        assert seen.estimates["Water seen", water if look == "yes" else "not seen"].item() == 1


def test_what_is_always_observed_is_known_to_every_decision(cases):
    network = changed(
        cases,
        "revelation",
        ('<Link directed="true"><Variable name="Look"/><Variable name="Water"/>', "<Link>"),
        ('role="chance">', 'role="chance"><AlwaysObserved/>'),
    ).network
    assert known_at(network, "Dig") == ("Look", "Water") and known_at(network, "Look") == ("Water",)


def test_no_utility_is_earned_below_a_variable_that_does_not_exist(cases):
    network = changed(cases, "revelation", ("<RevelationCondition>", ONLY_IF_LOOKED)).network
    dig = {"Dig": engine.Leaf((1, 0))}
    assert value(network, policy={**dig, "Look": engine.Leaf((1, 0))}) == pytest.approx(4)
    assert value(network, policy={**dig, "Look": engine.Leaf((0, 1))}) == 0


def test_a_reward_that_starts_in_slice_1(cases):
    assert value(changed(cases, "reward_from_slice_1").network, slices=3) == pytest.approx(17.1)


@pytest.mark.parametrize(("transition", "paid"), [("BEGINNING", range(1, 6)), ("END", range(5))])
def test_the_slices_and_the_discount_are_the_files(cases, transition, paid):
    network = changed(cases, "slices", ("BEGINNING", transition)).network
    assert value(network) == pytest.approx(sum(10 * (0.9 / 1.05) ** t for t in paid))


def test_a_yearly_discount_is_spread_over_the_cycles(cases):
    monthly = ("<Variables>", '<TimeUnit unit="MONTH" Value="3.0"/><Variables>')
    assert changed(cases, "slices", monthly).network.discount == pytest.approx(1.05**-0.25)
    by_cycle = changed(cases, "slices", monthly, ('unit="YEAR"', 'unit="CYCLE"'))
    assert by_cycle.network.discount == pytest.approx(1 / 1.05)


def test_a_utility_with_no_criterion_takes_the_first(cases):
    assert value(changed(cases, "default_criterion").network) == -50


@pytest.mark.parametrize(
    ("analysis", "cost", "apart"),
    [(None, 1, True), ("COST_EFFECTIVENESS", 1, True), ("COST_EFFECTIVENESS", -1, False)],
)
def test_criteria_with_no_scale_are_kept_apart(cases, analysis, cost, apart):
    options = (
        f"<InferenceOptions><MulticriteriaOptions><SelectedAnalysisType>{analysis}"
        f'</SelectedAnalysisType><Unicriterion><Scales><Scale Criterion="cost" Value="{cost}"/>'
        '<Scale Criterion="effectiveness" Value="1"/></Scales></Unicriterion>'
        "</MulticriteriaOptions></InferenceOptions>"
    )
    network = changed(
        cases, "cost_no_scales", ("</ProbNet>", "</ProbNet>" + options * bool(analysis))
    ).network
    assert lacks_rates(network) == apart
    if apart:
        each = {name: value(part, policy="dear") for name, part in by_criterion(network).items()}
        assert each == {"cost": 9000, "effectiveness": 7}
        network = with_rates(network, {"cost": -1, "effectiveness": 1})
    assert rewards_in(network, 0, 0)["Bill"].branches == ((-100,), (-9000,))


@pytest.mark.parametrize("cost", [1, -1])
def test_a_cost_is_not_added_as_a_gain(cases, cost):
    options = (
        "</ProbNet><InferenceOptions><MulticriteriaOptions><SelectedAnalysisType>COST_EFFECTIVENESS"
        f'</SelectedAnalysisType><Unicriterion><Scales><Scale Criterion="cost" Value="{cost}"/>'
        '<Scale Criterion="effectiveness" Value="500"/></Scales></Unicriterion><CostEffectiveness>'
        '<CE_Criteria><CE_Criterion Criterion="cost" Value="Cost"/></CE_Criteria>'
        "</CostEffectiveness></MulticriteriaOptions></InferenceOptions>"
    )
    network = changed(cases, "cost_no_scales", ("</ProbNet>", options)).network
    assert lacks_rates(network) == (cost > 0)


def test_comments_become_plain_notes_and_findings_are_saved(cases):
    html = "<html><head><title>x</title></head><body><p>Deep\n &amp; <i>cold</i></p><p>1 &lt; 2</p>"
    network = changed(
        cases,
        "revelation",
        ('role="chance">', f'role="chance"><Comment><![CDATA[{html}]]></Comment>'),
        ("<Variables>", "<Comment>A well</Comment><Variables>"),
        (
            "</ProbNet>",
            '</ProbNet><Evidence><EvidenceCase><Finding variable="Water" state="no"/>'
            "</EvidenceCase></Evidence>",
        ),
    ).network
    assert (network.description, network.notes["Water"]) == ("A well", "Deep & cold\n1 < 2")
    assert network.saved_evidence == {"Water": {0: "no"}}


@pytest.mark.parametrize("name", ["revelation", "slices", "default_criterion", None])
def test_whatever_is_not_kept_is_named(cases, name):
    text = (cases / f"openmarkov_{name}.pgmx").read_text("utf-8") if name else OPENMARKOV
    for end in {found[0]: found.start() for found in re.finditer(r"</\w+>", text)}.values():
        notes = parse_network(f'{text[:end]}<Novel x="1"/>{text[end:]}').notes
        assert any("<novel>" in note.cause for note in notes), text[end : end + 30]


def test_real_comments(wild):
    assert len(read_network(wild / "catarnet.pgmx").network.notes) > 10
    assert "<" not in read_network(wild / "two_diseases.pgmx").network.description
    assert read_network(wild / "patrol.pgmx").network.description == ""


def test_solving_uses_the_revelation_and_asks_for_rates(cases):
    assert engine.solve(changed(cases, "revelation").network).value == pytest.approx(40)
    pills = changed(cases, "cost_no_scales").network
    with pytest.raises(engine.TsarError, match="no scale between them"):
        engine.solve(pills)
    assert engine.solve(pills, rates={"cost": -1, "effectiveness": 50}).value == pytest.approx(300)


def test_what_is_revealed_after_the_last_decision_gets_no_copy(cases):
    late = ('<Link directed="true"><Variable name="Look"/><Variable name="Dig"/>', "<Link>")
    link = '<Link directed="true"><Variable name="Dig"/><Variable name="Look"/></Link>'
    network = changed(cases, "revelation", late, ("</Links>", f"{link}</Links>")).network
    assert list(network.variables) == ["Look", "Water", "Dig"]


@pytest.mark.parametrize(
    ("swaps", "worth"),
    [
        ((), {"no": 0, "yes": 70}),
        ((("0 0 0.2 0.8", "0.9 0.1 0.2 0.8"),), {"no": 10, "yes": 70}),  # granted, but unseen
    ],
)
def test_a_utility_that_a_restriction_rules_out_is_not_earned(cases, swaps, worth):
    best = engine.solve(changed(cases, "permit", *swaps).network)
    assert best.value == pytest.approx(70) and best.actions["Apply"] == pytest.approx(worth)


@pytest.mark.parametrize(
    ("swaps", "best"),
    [((), 4), ((('"Table" role="policy"', '"Uniform" role="policy"'),), 5)],
)
def test_a_decision_with_an_imposed_policy_is_not_ours_to_make(cases, swaps, best):
    reading = changed(cases, "imposed_policy", *swaps)
    assert (
        reading.network.decisions == ("Us",)
        and "imposes a policy on Rival" in reading.notes[0].cause
    )
    assert engine.solve(reading.network).value == pytest.approx(best)


def test_a_pomdps_uniform_policy_leaves_its_decision_free(wild):
    assert read_network(wild / "patrol.pgmx").network.decisions == ("Action",)
