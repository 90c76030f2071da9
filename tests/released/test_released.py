"""What each release saved and answered still holds. The `record` scripts made the recordings."""

import json
from pathlib import Path

import pytest

import engine
import sample_networks
from explorer.workspace import Workspace, sample_source
from explorer.workspace.storage_sync import Courier
from tests.released import record, record_f4c9d04

HERE = Path(__file__).parent
RECORDERS = {"a9abad3": record, "f4c9d04": record_f4c9d04}
UNPINNED = ("notes", "cause", "remedy", "seconds")  # sentences may be reworded, and times vary
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def recorded(release, title):
    return json.loads((HERE / release / f"{title}.json").read_text("utf-8"))


def each_recorded(title, suffix=""):
    pairs = [(r, key) for r in RECORDERS for key in recorded(r, title) if key.endswith(suffix)]
    return pytest.mark.parametrize(("release", "key"), pairs)


def pinned_part(value):
    """What is not pinned gives way to its type, so its key must stay."""
    if isinstance(value, list):
        return [pinned_part(each) for each in value]
    if not isinstance(value, dict):
        return value
    return {
        key: type(each).__name__ if key in UNPINNED else pinned_part(each)
        for key, each in value.items()
    }


def assert_keeps(now, then, tolerance, place="the answer"):
    """An object may gain keys. Nothing else may change."""
    if isinstance(then, dict):
        for key, value in then.items():
            assert key in now, f"{place} lost {key}"
            assert_keeps(now[key], value, tolerance, f"{place}[{key}]")
    elif isinstance(then, list):
        assert len(now) == len(then), place
        for index, (new, old) in enumerate(zip(now, then, strict=True)):
            assert_keeps(new, old, tolerance, f"{place}[{index}]")
    elif isinstance(then, float) and "[standard_errors]" in place and then < 1e-9:
        assert now >= 0, place  # corrected: a value that no trial drew was called certain
    elif isinstance(then, float):
        assert now == pytest.approx(then, rel=tolerance, abs=1e-15), place
    else:
        assert now == then, place


@each_recorded("files")
def test_a_saved_file_opens_whole(release, key):
    network = engine.load(HERE / release / "files" / key)
    assert RECORDERS[release].plain(network) == recorded(release, "files")[key]


@each_recorded("files", ".yaml")
def test_a_file_of_format_1_or_2_is_written_as_it_was(release, key, tmp_path):
    original = HERE / release / "files" / key
    engine.save(engine.load(original), tmp_path / key)
    without_comments = original.read_text("utf-8").replace("  # unreachable", "")
    assert (tmp_path / key).read_text("utf-8") == without_comments


@each_recorded("commands")
def test_a_command_answers_as_it_did(release, key, tmp_path, monkeypatch):
    monkeypatch.chdir(HERE / release)
    now, then = record.answer(key, tmp_path), recorded(release, "commands")[key]
    if release != "a9abad3":
        now, then = pinned_part(now), pinned_part(then)
    # Another processor may round exp and log otherwise. One changed draw moves far more than this.
    assert_keeps(now, then, 1e-12 if key.startswith("simulate") else 1e-9)


@each_recorded("generated")
def test_a_seed_generates_the_same_observations(release, key):
    assert record.generated(key) == recorded(release, "generated")[key]


@each_recorded("signatures")
def test_a_call_that_worked_still_binds(release, key):
    then, now = recorded(release, "signatures")[key], record.signatures()[key]
    positional = [parameter for parameter in then if parameter[1] != "KEYWORD_ONLY"]
    assert now[: len(positional)] == positional
    assert all(parameter in now for parameter in then)
    assert all(default is not None for *_, default in (p for p in now if p not in then))


@pytest.mark.parametrize("release", RECORDERS)
def test_results_keep_their_attributes(release):
    now = RECORDERS[release].attributes()
    for kind, names in recorded(release, "attributes").items():
        assert set(names) <= set(now[kind]), kind


def test_samples_keep_their_names():
    assert sample_networks.NAMES[:8] == (*record.SAMPLES, "turbine", "greenhouse")


def test_every_command_keeps_its_flags(tsar):
    for command, flags in recorded("f4c9d04", "flags").items():
        assert set(flags) <= set(record_f4c9d04.flags_in(tsar(command, "--help")[1])), command


@pytest.mark.parametrize("id", recorded("f4c9d04", "stored")["held"])
def test_a_stored_document_opens_whole(id):
    stored = recorded("f4c9d04", "stored")
    work = Workspace(sample_source("bayes"))
    courier = Courier(work)
    courier.hear({"session": courier.session, "documents": stored["documents"]})
    work.switch_to(id)
    assert_keeps(json.loads(json.dumps(record_f4c9d04.seen_in(work))), stored["held"][id], 0)


@pytest.mark.parametrize("function", [engine.exact, engine.simulate])
@pytest.mark.parametrize("nothing", [{"progress": False}, {"observations": []}])
def test_the_ways_of_saying_none_still_work(function, nothing):
    paper = engine.load(sample_networks.path("paper"))
    plain = function(paper, slices=3).estimates
    assert function(paper, slices=3, **nothing).estimates.equals(plain)
