"""A stepper unpacks itself inside a notebook's page, and steps."""

import pytest
from playwright.sync_api import expect

import engine
from explorer.notebook import stepper
from tests.support.networks import sample

RESULTS = {
    "Reversing Disease → Test": lambda: engine.reverse(sample("bayes"), "Disease", "Test"),
    "Integrating the evidence of O": lambda: engine.integrate(sample("paper")),
    "Solving by reversing arcs": lambda: engine.solve(sample("bayes"), query="Test"),
}


@pytest.mark.parametrize("title", RESULTS)
def test_a_stepper_in_a_cell(browser, title):
    page, errors = browser.new_page(reduced_motion="reduce"), []
    page.on("pageerror", errors.append)
    page.set_content(stepper(RESULTS[title]())._repr_html_())
    inner = page.frame_locator("iframe")
    expect(inner.locator("h1")).to_contain_text(title)
    expect(inner.locator("main svg .node").first).to_be_visible()
    before = inner.locator("main").inner_text()
    inner.get_by_role("button", name="Next").first.click()
    expect(inner.locator("main")).not_to_have_text(before, use_inner_text=True)
    page.close()
    assert not errors
