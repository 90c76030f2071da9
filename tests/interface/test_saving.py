"""What a download holds, what it is called, and what it says is left out."""

import gzip

import pytest

from engine.editing import tree_edits
from engine.formats import Reading, dump_network, parse_network
from explorer.workspace import Workspace, downloads, read_source, sample_source

COIN = "format: 1\nvariables: {Coin: [h, t]}\ncpts: {Coin: [0.5, 0.5]}\n"


def opened(name, data):
    work = Workspace(sample_source("bayes"))
    work.open(read_source(name, data))
    return work


def case(cases, name):
    return opened(name, (cases / name).read_bytes())


def test_a_file_is_offered_in_its_own_format_and_keeps_its_name_only_if_whole(cases):
    work = case(cases, "skeleton.xdsl")
    assert downloads.own_format(work) == "xdsl"
    whole, partial = (downloads.saved(work, work.network, kind) for kind in ("xdsl", "yaml"))
    assert (whole.stem, whole.extension, whole.lost) == ("skeleton", "xdsl", [])
    assert partial.stem == "skeleton-partial" and "submodel" in " ".join(partial.lost)
    work.document.name = "Second draft"
    assert downloads.saved(work, work.network, "yaml").stem == "Second draft"


def test_a_plate_is_downloaded_as_a_plate(cases):
    work = case(cases, "plate.xdsl")
    file = downloads.saved(work, work.network, "xdsl")
    assert 'dynamic="plate"' in file.contents and file.lost == []


def test_an_untouched_file_is_downloaded_as_it_came(cases):
    data = (cases / "gbk.bif").read_bytes()
    work = opened("gbk.bif.gz", gzip.compress(data))
    assert downloads.saved(work, work.network, "bif") == (data, "gbk", "bif", [], [])


def test_a_hugin_class_is_downloaded_as_a_class():
    text, _ = dump_network(sample_source("umbrella").opened.network, "hugin", True)
    work = opened("umbrella.oobn.gz", gzip.compress(text.encode()))
    file = downloads.saved(work, work.network, "hugin")
    assert (file.contents, file.stem, file.extension) == (text, "umbrella", "oobn")


@pytest.mark.parametrize(("line", "lost"), [("# From a book\n", True), ("name: 'A #1'\n", False)])
def test_yaml_comments_are_kept_until_an_edit_and_then_named(line, lost):
    work = opened("coin.yaml", f"{COIN}{line}".encode())
    assert downloads.saved(work, work.network, "yaml")[:4] == (f"{COIN}{line}", "coin", "yaml", [])
    edited = tree_edits.set_leaf(work.network, tree_edits.Place("Coin", ()), (0.4, 0.6))
    work.edit(Reading(edited), "an edit")
    file = downloads.saved(work, work.network, "yaml")
    assert ("comments" in " ".join(file.lost), file.stem == "coin-partial") == (lost, lost)


def test_saved_findings_open_as_evidence(cases):
    work = case(cases, "netica_finding.dne")
    assert work.observations.to_dict("list") == {"Ice": ["yes"]}
    assert downloads.own_format(work) == "yaml" and downloads.only_on_screen(work) == []
    again = parse_network(downloads.saved(work, work.network, "yaml").contents).network
    assert again.saved_evidence == work.network.saved_evidence
    work.observe(work.observations.replace("yes", "no"))
    assert "observations are not in this file" in downloads.only_on_screen(work)[0]
