"""What each release saved and answered still holds. The `record` scripts made the recordings."""

import json
from pathlib import Path

import pytest

import engine
import sample_networks
from explorer.lessons import chapters
from explorer.viewer.lesson import CHAPTER_OF
from explorer.workspace import Workspace, sample_source, share_links
from explorer.workspace.storage_sync import Courier
from tests.released import record, record_f4c9d04, record_f933d56

HERE = Path(__file__).parent
RECORDERS = {"a9abad3": record, "f4c9d04": record_f4c9d04, "f933d56": record_f933d56}
LATER = ("f4c9d04", "f933d56")  # those that recorded flags and stored documents
UNPINNED = ("notes", "cause", "remedy", "seconds")  # sentences may be reworded, and times vary
# By (page, view), for a tab that has been merged into another: what the address now settles on.
NEAREST_VIEW = {
    ("simulate", "the-papers-experiment"): {"page": "tour", "view": "the-papers-experiment"},
}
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
    elif isinstance(then, float) and "[information]" in place:
        assert now == pytest.approx(then, abs=1e-9), place  # a difference of two large values
    elif isinstance(then, float):
        assert now == pytest.approx(then, rel=tolerance, abs=1e-15), place
    else:
        assert now == then, place


@each_recorded("files")
def test_a_saved_file_opens_whole(release, key):
    network = engine.load(HERE / release / "files" / key)
    assert RECORDERS[release].plain(network) == recorded(release, "files")[key]


@each_recorded("files", ".yaml")
def test_a_file_of_formats_1_to_3_is_written_as_it_was(release, key, tmp_path):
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
    later = ("turbine", "greenhouse", "bakery", "orchard")
    assert sample_networks.NAMES[:10] == (*record.SAMPLES, *later)


@pytest.mark.parametrize("release", LATER)
def test_every_command_keeps_its_flags(release, tsar):
    for command, flags in recorded(release, "flags").items():
        assert set(flags) <= set(record_f4c9d04.flags_in(tsar(command, "--help")[1])), command


@pytest.mark.parametrize(
    ("release", "id"), [(each, id) for each in LATER for id in recorded(each, "stored")["held"]]
)
def test_a_stored_document_opens_whole(release, id):
    stored = recorded(release, "stored")
    work = Workspace(sample_source("bayes"))
    courier = Courier(work)
    courier.hear({"session": courier.session, "documents": stored["documents"]})
    work.switch_to(id)
    assert_keeps(json.loads(json.dumps(RECORDERS[release].seen_in(work))), stored["held"][id], 0)


@pytest.mark.parametrize("name", recorded("f933d56", "carried"))
def test_a_link_that_carries_a_network_opens_it_whole(name):
    carried = recorded("f933d56", "carried")[name]
    work = Workspace(sample_source("bayes"))
    work.library.listed = True
    share_links.open_link(work, carried["link"].partition("#")[2])
    work.resume()
    assert_keeps(json.loads(json.dumps(record_f933d56.sent(work))), carried["sent"], 0)


@pytest.mark.parametrize("link", recorded("f933d56", "links"))
def test_the_link_of_a_tab_leads_to_the_nearest_view(link):
    then = recorded("f933d56", "links")[link]
    nearest = NEAREST_VIEW.get((then["page"], then.get("view")), then)
    now, errors = record_f933d56.visit(link)
    assert not errors
    # A link that names no variable no longer opens on Disease's one leaf, unless it asks about it.
    if nearest.get("variable") == "Disease" and "variable=" not in link and "sensitiv" not in link:
        nearest = nearest | {"variable": "Test"}
    assert nearest.items() <= now.items()


def test_the_link_of_a_lesson_screen_leads_to_the_nearest_screen():
    for screen in recorded("f933d56", "screens")["tour"]:
        assert chapters.NEAREST.get(screen, screen) in CHAPTER_OF


@pytest.mark.parametrize("function", [engine.exact, engine.simulate])
@pytest.mark.parametrize("nothing", [{"progress": False}, {"observations": []}])
def test_the_ways_of_saying_none_still_work(function, nothing):
    paper = engine.load(sample_networks.path("paper"))
    plain = function(paper, slices=3).estimates
    assert function(paper, slices=3, **nothing).estimates.equals(plain)
