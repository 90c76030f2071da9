import random
import re
from dataclasses import replace
from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import Leaf, TsarError, split
from engine.formats import dump_network, parse_network
from engine.formats.native.policy import parse_policy, under_policy
from engine.formats.native.writer import write_policy
from engine.policies import unseen_reads, with_policy
from tests.formats.test_native import TEXT as FORMAT_1
from tests.formats.test_native import reread
from tests.formats.test_perseus import TEXT as SPUDD
from tests.formats.test_perseus import whole
from tests.support.planning import HIDDEN_MACHINE, MACHINE, random_problem

READING = parse_network(MACHINE)
NETWORK = READING.network
OWN_POLICY = "  Work: {Machine: {ok: [1, 0], worn: [0, 1]}}\n"
LAYOUT = {"labels": {"Rain": "Rain: #1\nof 2"}, "positions": {"Umbrella": (-3.5, 20)}}


def test_the_sections_of_format_2():
    assert (NETWORK.decisions, NETWORK.discount, NETWORK.horizon) == (("Work",), 0.95, 40)
    assert NETWORK.rewards["Bill"] == split("Work", [Leaf((0,)), Leaf((-7,))])
    assert NETWORK.read_by_rewards == ("Machine", "Work") and not READING.notes
    assert dump_network(NETWORK)[0].startswith("format: 2\n")


@given(st.integers(0, 10_000), st.booleans())
def test_saving_keeps_everything(seed, dynamic):
    layout = {"labels": {"R0": "a: b"}, "positions": {"V1": (0.1, -2e-7)}}
    network = replace(random_problem(seed, dynamic=dynamic), observed_from=int(dynamic), **layout)
    again = reread(network)
    assert again == network
    assert {"labels": again.labels, "positions": again.positions} == layout


def test_labels_and_positions_alone_leave_a_network_equal_and_in_format_1():
    plain = parse_network(FORMAT_1).network
    drawn = replace(plain, **LAYOUT)
    text = dump_network(drawn)[0]
    assert drawn == plain
    assert [line for line in text.splitlines() if not line.startswith("#")] == FORMAT_1.splitlines()
    again = parse_network(text).network
    assert {"labels": again.labels, "positions": again.positions} == LAYOUT


@pytest.mark.parametrize(
    ("old", "new"), [("#>   Umbrella", "#>   Gone"), ("[-3.5, 20]", "[-3.5"), ("-3.5, 20", "1")]
)
def test_a_spoilt_layout_comment_never_stops_a_file(old, new):
    plain = parse_network(FORMAT_1).network
    reading = parse_network(dump_network(replace(plain, **LAYOUT))[0].replace(old, new))
    assert reading.network == plain and not reading.network.positions


def test_a_setting_left_empty_has_its_default():
    network = parse_network(MACHINE.replace("0.95", "").replace("40", "null")).network
    assert (network.discount, network.horizon) == (1, None)


def test_a_decision_with_no_policy_is_random_with_a_note():
    reading = parse_network(MACHINE.replace(OWN_POLICY, ""))
    assert reading.network.cpts["Work"] == (0.5, 0.5)
    assert "no policy for Work" in str(*reading.notes)
    assert not under_policy(reading, "mend").notes


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("mend: -7", "mend: lots", "line 16: In the reward Bill: 'lots' is not a number"),
        ("mend: -7", "mend: [1, 2]", "line 16: In the reward Bill: '1, 2' is not a number"),
        ("mend: -7", "mend: .nan", "line 16: In the reward Bill: '.nan' is not a number"),
        ("mend: -7", "mend: 1e999", "line 16: In the reward Bill, where Work = mend: inf is not"),
        ("run: 0, ", "", "line 16: .* Bill: the split on Work has no branch for run"),
        ("Bill: {Work", "Bill: {Output", "line 16: Unknown variable Output"),
        ("Bill:", "Work:", "line 16: The reward Work has the name of a variable"),
        ("Bill:", "Output:", "line 16: Output stands twice"),
        ("[Work]", "[Wrok]", "line 5: Unknown variable Wrok under decisions. Did you mean Work"),
        ("    Work':", "    Work:", "line 13: .* cycle: .* policy of Work tests Machine.*Machine'"),
        ("worn: [0, 1]}}\nrew", "worn: fix}}\nrew", "line 13: Work has no value fix"),
        ("0.95", "1.5", "line 17: The discount is 1.5. Use a number from 0 to 1"),
        ("0.95", "high", "line 17: `discount` is 'high'"),
        ("40", "2.5", "line 18: The horizon is 2.5"),
        ("40", "0", "line 18: The horizon is 0"),
        ("horizon: 40", "observed_from: 2", "line 18: `observed_from` is 2"),
        ("horizon: 40", "positions: {Work: [1]}", "line 18: The position of Work"),
        ("format: 2", "format: 1", "line 1: Format 1 has no section decisions. Write `format: 2`"),
    ],
)
def test_errors_name_the_place_and_the_cause(old, new, message):
    with pytest.raises(TsarError, match=f"net.yaml, {message}"):
        parse_network(MACHINE.replace(old, new), "net.yaml")


@pytest.mark.parametrize("leaf", [Leaf(("ten",)), Leaf((1, 2)), Leaf((float("nan"),)), 10])
def test_a_reward_built_in_python_is_checked_too(leaf):
    with pytest.raises(TsarError, match="In the reward Bill, where Work = mend: "):
        replace(NETWORK, rewards={"Bill": split("Work", [Leaf((0,)), leaf])})


def test_a_named_policy_holds_from_slice_0():
    network = replace(NETWORK, initial={**NETWORK.initial, "Work": Leaf((1, 0))})
    assert with_policy(network, "MEND").first_slice.cpts["Work"] == (0, 1)
    assert with_policy(network, "random").cpts["Work"] == (0.5, 0.5)


def test_a_policy_file_may_name_actions_remember_or_be_a_whole_network():
    start = with_policy(NETWORK, "random")
    assert parse_policy(start, "cpts: {work: {Machine: {ok: run, else: mend}}}").network == NETWORK
    assert parse_policy(start, MACHINE).network == NETWORK
    text = "initial: {Work: run}\ncpts: {Work: {Work': {run: mend, mend: run}}}"
    alternating = parse_policy(start, text).network
    assert alternating.parents("Work") == ("Work'",) and alternating.initial["Work"] == (1, 0)
    assert parse_policy(start, write_policy(alternating, "a: b")).network == alternating


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("cpts:\n  Work: fix", "line 2: Work has no value fix"),
        ("cpts:\n  Machine: [1, 0]", "line 2: Machine is not a decision"),
        ("cpts:\n  Work: [1, 1]", "line 2: In the policy of Work: the leaf sums to 2"),
        ("cpts:\n  Work: {Work: {else: run}}", "line 2: The arcs form a cycle: Work -> Work"),
        ("cpts:\n  Work: {Work': {else: run}}", "line 2: Work reads Work', but slice 0"),
        ("initial: run\ncpts: {Work: run}", "line 1: Expected `name: …` entries in `initial`"),
        ("Work: run", "line 1: The policy has no `cpts` section"),
        ("cpts: {}", "line 1: The policy has no tree for Work"),
    ],
)
def test_errors_in_a_policy_file(text, message):
    with pytest.raises(TsarError, match=f"policy.yaml, {message}"):
        parse_policy(NETWORK, text, "policy.yaml")


def test_an_unknown_action_names_the_decision_and_the_nearest():
    with pytest.raises(TsarError, match=r"Unknown action mned: .* Work. Did you mean mend"):
        under_policy(READING, "mned")
    with pytest.raises(TsarError, match="has no decision"):
        under_policy(parse_network(FORMAT_1), "random")


def test_what_a_policy_reads_that_no_sensor_shows():
    assert unseen_reads(parse_network(HIDDEN_MACHINE).network) == {"Work": ("Machine",)}
    assert unseen_reads(NETWORK) == {}  # with no sensors, it is fully observed
    assert unseen_reads(replace(NETWORK, sensors=["Machine"])) == {}


@pytest.mark.parametrize(
    ("text", "read"),
    [
        (MACHINE + "labels: {Bill: x}\npositions: {Work: [1, 2]}\n", parse_network),
        (write_policy(NETWORK) + "initial: {Work: run}\n", partial(parse_policy, NETWORK)),
        (SPUDD + "init [! [# x (x (a [$ (1) (2)]) (b [- (3) (ya)]))]]", whole),
    ],
    ids=["format 2", "policy", "all actions"],
)
def test_a_damaged_file_opens_or_is_refused_clearly(text, read):
    rng, words = random.Random(0), re.findall(r"[\w.']+|\s+|.", text)
    assert read(text)
    refused = 0
    for _ in range(400):
        damaged = list(words)
        for _ in range(rng.randint(1, 2)):
            spare = ["", "1e999", "-1", "[]", "{}", rng.choice(words), rng.choice(words)]
            damaged[rng.randrange(len(words))] = rng.choice(spare)
        try:
            read("".join(damaged))
        except TsarError:
            refused += 1
    assert 100 < refused < 400
