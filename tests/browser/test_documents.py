"""No work is lost: to a reload, a restart, another tab, another network or a full disk."""

from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from engine.formats import parse_network
from scripts.driving import Tab, running_app
from tests.support.building import box, download, enter, type_text
from tests.support.pages import says
from tests.support.spudd import TWO_ACTIONS

BAYES = "page=debug&sample=bayes"
COIN = "format: 1\nvariables: {Coin: [heads, tails]}\ncpts:\n  Coin: [0.5, 0.5]\n"
BENT = COIN.replace("0.5]", "0.9]")
_REWRITE = """(change) => new Promise((done) => {
  indexedDB.open("tsar-explorer").onsuccess = ({ target }) => {
    const transaction = target.result.transaction("documents", "readwrite");
    transaction.oncomplete = () => done(record);
    let record;
    transaction.objectStore("documents").openCursor().onsuccess = ({ target: { result } }) =>
      result.update((record = { ...result.value, ...change }));
  };
})"""
_FULL_DISK = """
const put = IDBObjectStore.prototype.put;
IDBObjectStore.prototype.put = function (...given) {
  if (!window.room) throw new DOMException("", "QuotaExceededError");
  return put.apply(this, given);
};"""


def add(tab, name):
    return enter(tab, "New variable", name)


def shows(tab, *names):
    expect(tab.stage("Network").locator(".layer .node")).to_have_count(len(names))
    for name in names:
        expect(tab.stage("Network")).to_contain_text(name)


def observe(tab, finding):
    tab.click("Network").part("Network", f"Observe {finding}").click()
    return tab.settle()


def observes(tab, finding):
    expect(tab.page.locator(".st-key-evidence-bar")).to_contain_text(finding)


def offered(tab):
    tab.page.get_by_role("combobox", name="Network").click()
    tab.page.get_by_role("option").first.wait_for()
    labels = tab.page.get_by_role("option").all_inner_texts()
    tab.page.keyboard.press("Escape")
    return labels


@pytest.fixture
def file(tmp_path):
    def write(name, text):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write


def test_work_outlasts_a_restarted_server_and_undo_still_works(visitor):
    with running_app() as address:
        tab = observe(add(Tab(visitor, address).visit(BAYES), "Age"), "Age = false")
    with running_app(port=urlsplit(address).port):
        tab.reload()
        shows(tab, "Disease", "Test", "Age")
        observes(tab, "Age = false")
        observes(tab, "Test = positive")
        shows(tab.click("Undo"), "Disease", "Test", "Age")
        expect(tab.page.get_by_test_id("stToast")).to_contain_text("Undid observing Age = false")
        expect(tab.page.locator(".chip")).to_have_text(["Test = positive"])
        shows(tab.click("Undo"), "Disease", "Test")
        observes(tab.click("Redo").click("Redo"), "Age = false")


def test_a_tab_left_open_goes_on_when_the_server_has_forgotten_it(visitor):
    """As after a laptop's sleep: the page is not reloaded, and an edit awaits a new session."""
    with running_app() as address:
        tab = add(Tab(visitor, address).visit(BAYES), "Age")
    box(tab, "New variable").fill("Diet")
    box(tab, "New variable").press("Enter")
    with running_app(port=urlsplit(address).port):
        expect(tab.stage("Network")).to_contain_text("Diet", timeout=120_000)
        shows(tab.settle().reload(), "Disease", "Test", "Age", "Diet")
        assert sum(label.startswith("My copy") for label in offered(tab)) == 1


def test_back_then_forward_keeps_an_edit(tab):
    add(tab.visit("page=network&sample=bayes").click("Build and debug"), "Age")
    for move in ("go_back", "go_back", "go_forward", "go_forward"):
        getattr(tab.page, move)()
        shows(tab.settle(), "Disease", "Test", "Age")
    says(tab, "Last change: adding Age")


def test_picking_a_network_again_finds_it_edited(tab, file):
    add(add(tab.visit(BAYES), "Age").upload(file("coin.yaml", COIN)), "Wind")
    assert "Bayes' rule" not in offered(tab)
    shows(tab.choose("Network", "My copy: Bayes' rule"), "Disease", "Test", "Age")
    shows(tab.choose("Network", "coin.yaml"), "Coin", "Wind")


def test_observations_outlast_a_switch_of_action_or_network(tab, file):
    observe(tab.visit().upload(file("two.spudd", TWO_ACTIONS)), "x = false")
    observes(tab.choose("Action", "Action: flip"), "x = false")
    observes(tab.choose("Action", "All actions, as one decision"), "x = false")
    observes(tab.choose("Network", "Bayes' rule").choose("Network", "two.spudd"), "x = false")


def test_a_bad_draft_stays_with_its_own_file(tab, file):
    type_text(tab.visit(f"{BAYES}&view=edit-the-text"), BENT).upload(file("coin.yaml", COIN))
    expect(box(tab, "The text")).to_have_value(COIN)
    expect(tab.page.get_by_role("alert")).to_have_count(0)
    tab.reload().choose("Network", "My copy: Bayes' rule")
    expect(box(tab, "The text")).to_have_value(BENT)
    expect(tab.page.get_by_role("alert")).to_contain_text("line 4")


def test_a_mended_file_downloads_under_its_own_name(tab, file):
    tab.visit().upload(file("bent.yaml", BENT)).click("Mend it in the text editor")
    expect(box(tab, "The text")).to_have_value(BENT)
    assert download(type_text(tab, f"# mended\n{COIN}")) == ("bent.yaml", f"# mended\n{COIN}")


def test_diff_compares_an_upload_with_itself(tab, file):
    add(tab.visit("page=debug"), "Extra").upload(file("coin.yaml", COIN)).click("Diff")
    expect(tab.page.locator(".said.good")).to_contain_text("same")
    expect(tab.page.locator(".st-key-page-debug")).not_to_contain_text("Extra")


def test_a_link_opens_the_sample_and_a_copy_can_be_renamed_and_deleted(new_tab, visitor):
    add(first := new_tab(visitor=visitor).visit(BAYES), "Age")
    first.page.close()
    shows(tab := new_tab(visitor=visitor).visit(BAYES), "Disease", "Test")
    enter(
        tab.choose("Network", "My copy: Bayes' rule").file_menu(),
        "The network's name",
        "**Week** 3",
    )
    name, text = download(tab.reload())
    assert name == "week-3.yaml" and "Age" in parse_network(text).network.variables
    assert "**Week** 3" in offered(tab)
    stranger = new_tab().visit(tab.page.url.split("?")[1])
    expect(stranger.page.get_by_role("alert")).to_contain_text("this browser does not hold")
    assert "**Week** 3" not in offered(stranger)
    tab.file_menu().click("Delete…").click("Delete for good").reload()
    assert "**Week** 3" not in offered(tab)


def test_open_offers_the_samples_and_a_download_bears_the_documents_name(tab):
    page = tab.visit(BAYES).file_menu().click("Umbrella world").page
    expect(page.get_by_test_id("stPopoverBody")).to_be_hidden()
    enter(tab.file_menu(), "The network's name", "Brolly").click("GeNIe")
    with page.expect_download() as arriving:
        page.get_by_text("Download the network").click()
    assert '<smile version="1.0" id="Brolly">' in arriving.value.path().read_text("utf-8")
    page.keyboard.press("Escape")
    assert offered(tab.settle())[:3] == ["— Your networks —", "Brolly", "— Samples —"]


def test_two_tabs_share_their_edits_or_else_keep_both(new_tab, visitor):
    one = add(new_tab(visitor=visitor).visit(BAYES), "Age")
    two = add(new_tab(visitor=visitor).visit(one.page.url.split("?")[1]), "Diet")
    shows(one, "Disease", "Test", "Age", "Diet")
    two.page.evaluate("() => { BroadcastChannel.prototype.postMessage = () => {}; }")  # too late
    add(two, "Sleep")
    says(add(one.settle(), "Sport"), "Both are kept")
    one.settle()  # the address names the second copy once the page has run
    shows(one.reload(), "Disease", "Test", "Age", "Diet", "Sport")
    shows(two.reload(), "Disease", "Test", "Age", "Diet", "Sleep")


def test_storage_that_is_full_is_reported_and_tried_again(tab):
    tab.page.add_init_script(_FULL_DISK)
    expect(add(tab.visit(BAYES), "Age").page.get_by_role("alert")).to_contain_text("is full")
    tab.page.evaluate("window.room = true")
    expect(add(tab, "Diet").page.get_by_role("alert")).to_have_count(0)
    shows(tab.reload(), "Disease", "Test", "Age", "Diet")


def test_storage_that_is_refused_is_reported_before_any_edit(tab):
    tab.page.add_init_script("indexedDB.open = () => { throw new DOMException('', 'Denied'); }")
    tab.visit(f"{BAYES}&document=elsewhere")
    expect(tab.page.get_by_role("alert")).to_contain_text("refuses to store your work")
    shows(tab, "Disease", "Test")


def test_a_later_releases_document_is_kept_and_explained(tab):
    record = add(tab.visit(BAYES), "Age").page.evaluate(_REWRITE, {"version": 99})
    expect(tab.reload().page.get_by_role("alert")).to_contain_text("later release")
    says(tab, "Download what is stored")
    assert "Bayes' rule (cannot be opened)" in offered(tab)
    assert tab.page.evaluate(_REWRITE, {}) == record
