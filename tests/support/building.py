"""Using the editors in a browser, as a person would."""

from playwright.sync_api import expect

from engine.formats import parse_network


def calm(tab):
    """Every edit has been confirmed and drawn."""
    expect(tab.page.locator("[data-busy]")).to_have_count(0)
    return tab.settle()


def box(tab, label):
    return tab.page.get_by_role("textbox", name=label, exact=True)


def enter(tab, label, text):
    box(tab, label).fill(text)
    box(tab, label).press("Enter")
    return calm(tab)


def press(tab, label):
    tab.page.get_by_role("button", name=label, exact=True).filter(visible=True).click()
    return calm(tab)


def type_text(tab, text):
    box(tab, "The text").fill(text)
    box(tab, "The text").press("Control+Enter")
    return calm(tab)


def download(tab):
    """The open network's file, as (its name, its text)."""
    tab.file_menu()
    with tab.page.expect_download() as arriving:
        tab.page.get_by_text("Download the network").click()
    tab.page.keyboard.press("Escape")
    tab.settle()
    return arriving.value.suggested_filename, arriving.value.path().read_text("utf-8")


def built(tab):
    return parse_network(download(calm(tab))[1]).network


def keys(tab, *lines):
    """Types each line wherever the focus is, and Enter after it."""
    for line in lines:
        tab.page.keyboard.type(f"{line}\n")
    return tab


def node(tab, stage, key):
    return tab.stage(stage).locator(f'.layer [data-key="{key}"]')
