"""Links that carry a network."""

import json
import random

import pandas as pd
import pytest

import sample_networks
from engine.errors import LimitError, TsarError
from engine.formats import Reading
from engine.policies import policy_of
from explorer.workspace import Move, Workspace, downloads, read_source, sample_source, share_links
from explorer.workspace.serialisation import pack_table
from explorer.workspace.shared import INTEREST
from tests.support.networks import awkward_network, random_network


def visitor(sample="bayes"):
    work = Workspace(sample_source(sample))
    work.library.listed = True
    return work


def fragment(work):
    address, _, rest = share_links.link_to(work, "http://localhost/").partition("#")
    assert address == "http://localhost/?page=carried"
    return rest


def follow(text, work=None):
    work = work or visitor()
    share_links.open_link(work, text)
    work.resume()
    return work


@pytest.mark.parametrize("sample", sample_networks.NAMES)
def test_the_network_its_observations_and_its_policies_arrive(sample):
    sender = visitor(sample)
    if sender.network.decisions:
        sender.set_policies({"mine": policy_of(sender.network)}, "a policy")
    reader = follow(fragment(sender))
    assert reader.network == sender.network and reader.policies == sender.policies
    assert reader.network.expectations == sender.network.expectations
    assert pack_table(reader.observations) == pack_table(sender.observations)
    assert reader.document.is_work and reader.sample is None


def test_the_view_arrives():
    sender = visitor("paper")
    sender.turn_to("reverse")
    sender.pick_arc(("C", "O"), (Move("A", "O"),))
    sender.playhead.index = 4
    INTEREST.set(sender, ["F"])
    reader = follow(fragment(sender))
    assert (reader.page, reader.arc, reader.detour) == ("reverse", sender.arc, sender.detour)
    assert reader.playhead.index == 4 and INTEREST.get(reader) == ["F"]


def test_awkward_names_arrive_as_typed():
    (sender := visitor()).edit(Reading(awkward_network()), "an edit")
    assert follow(fragment(sender)).network == sender.network


def test_a_link_followed_again_finds_its_copy_unless_that_has_changed():
    link = fragment(visitor("paper"))
    reader = follow(link)
    assert len(follow(link, reader).library.listing()) == 1
    reader.observe(pd.DataFrame())
    changed = reader.document
    assert len(follow(link, reader).library.listing()) == 2
    assert reader.document is not changed and len(changed.history) == 2


def test_a_network_past_the_limit_gets_no_link():
    (sender := visitor()).edit(Reading(random_network(0, 1000, depth=2)), "an edit")
    with pytest.raises(LimitError, match="64,000 characters"):
        fragment(sender)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "missing"),
        ("1.é", "damaged"),
        ("2.abc", "later release"),
        ("1." + "A" * share_links.MAX_CHARACTERS, "at most"),
        (share_links.fragment_of(b" " * 40_000_000), "once it is unpacked"),
        (share_links.fragment_of(b"[" * 100_000), "damaged"),
        (share_links.fragment_of(b"{}"), "damaged"),
    ],
    ids=["none", "not base64", "later", "long", "bomb", "deep", "empty"],
)
def test_a_bad_fragment_is_explained(text, message):
    with pytest.raises(TsarError, match=message):
        follow(text)


def test_a_link_that_is_cut_short_or_altered_never_opens_as_another_network():
    link, rng = fragment(sender := visitor("paper")), random.Random(0)
    for at in rng.sample(range(len(link) - 1), 40):
        for bad in (link[:at], f"{link[:at]}{rng.choice('Az-%')}{link[at + 1 :]}"):
            try:
                assert follow(bad).network == sender.network
            except TsarError as error:
                assert "link" in str(error)


@pytest.mark.parametrize(
    "change",
    [
        {"network": "format: 1\nvariables: {A: [a, b]}\ncpts: {A: [2, 3, 4]}"},
        {"network": ""},
        {"observations": {"slices": [2**30], "columns": {"A": ["a"]}}},
        {"observations": {"slices": [0], "columns": {"A": []}}},
        {"policies": {"p": {"Nobody": [[1.0]]}}},
        {"policies": {"p": {"D": [[1.0]]}}},
        {"policies": {"p": {"D": [[1.0, 0.0], {"test": "Q", "to": [0, 0], "route": [0, 9]}]}}},
    ],
)
def test_what_a_link_carries_is_checked_like_a_file(change):
    network = "format: 2\nvariables: {A: [a, b], D: [a, b]}\ndecisions: [D]\n"
    network += "cpts: {A: [0.5, 0.5], D: [1, 0]}"
    sound = {"name": "n", "network": network, "policies": {}, "picked": {}, "view": {}}
    sound["observations"] = {"slices": [], "columns": {}}
    reader = follow(share_links.fragment_of(json.dumps(sound).encode()))
    with pytest.raises(TsarError):
        follow(share_links.fragment_of(json.dumps(sound | change).encode()), reader)
    assert len(reader.library.listing()) == 1


def test_a_link_of_the_first_form_always_opens():
    reader = follow(
        "1.eNpVkEGKwzAMRa9itDYlpYtSH6DQMzRZuI5mME2kYDspQ8jdR0qaQleWn96XsWYg3yM4-EmcC1ggLC9OTyWcel"
        "-cOdWkjjNXHqmtafIp-keH2dVkzFVzztz_MFtD3Ci7BfwiYSjfcnU4WVMdzh9bz7291cZIflUvqh6bHROv9Kj0Ih"
        "Sn2CK9Z6wvS7Am-Qo_MqbJl8iUwc2QuxhQqnvVWAjcjf3GJSQQJAbNslgYWMSo5qy3GJ7YbvUU8aWJwf_qzvZdSe"
        "O9E4E6bVn-AQDwbgM"
    )
    assert list(reader.network.variables) == ["Frost", "Ice"]
    assert reader.observations.to_dict("list") == {"Ice": ["yes"]}


def test_sender_and_reader_are_both_told_what_a_link_leaves_out(wild):
    sender = visitor()
    assert share_links.left_out(sender) == []
    sender.open(read_source("farm.xdsl", (wild / "bunce_farm.xdsl").read_bytes()))
    assert "submodels" in " ".join(share_links.left_out(sender))
    reader = follow(fragment(sender))
    for kind in ("yaml", "xdsl"):
        assert "submodels" in " ".join(downloads.saved(reader, reader.network, kind).lost)


def test_a_link_says_that_it_carries_no_cases():
    assert "cases" in " ".join(share_links.left_out(visitor("greenhouse")))
