from playwright.sync_api import expect

from tests.support.pages import says


def test_a_walk_through_the_pages_on_the_papers_example(tab):
    tab.visit()
    tab.part("Network", "O: ").press("Enter")  # a click in its middle would observe a value
    says(tab, "16 rows for 6 leaves")
    tab.settle().part("Tree of O", "P(O) where D = true").click()
    expect(tab.page.locator(".sheet tr.lit")).to_have_count(8)
    tab.click_arc("Network", "A → O").click("Step through its reversal").at_frame("steps:0")
    says(
        tab.click("Integrate evidence"),
        "233 leaves in all and computes 210 of them, where tables would compute 864",
    )
    tab.page.get_by_role("button", name="Step through").nth(3).click()
    tab.settle().at_frame("steps:0").page.keyboard.press("End")
    says(tab, "108 leaves, where tables would have 192 rows")
    tab.settle().click("Network").click("Reverse").at_frame("steps:12")
    tab.click("Sample graphs").click("Skipping").choose("Variable", "F")
    says(tab, "(E = false and D = true) or (E = false and D = false and C = false)")
    says(tab, "The order of drawing")
    says(tab.click("Simulate"), "of the exact answer")
    expect(tab.page.locator(".js-plotly-plot")).to_have_count(2)
    says(tab, "the schedule skips 66")
    says(tab.click("Ways to skip"), "The estimates are the same")
