import pytest
from playwright.sync_api import expect

from tests.support.pages import says


def test_tabs_share_nothing_and_pages_lose_nothing(new_tab):
    one, other = new_tab().visit("page=reverse&parent=A&child=O"), new_tab().visit("page=integrate")
    one.click("Apply").choose("Arc", "C → O").at_frame("steps:0").page.keyboard.press("End")
    one.at_frame("steps:12").settle()
    with one.click("Integrate evidence").settings():
        one.click("Auto")
    says(one, "3 reversals")
    one.click("Network").click("Reverse").click("One arc").at_frame("steps:12")
    link = one.page.url
    says(one.click("Integrate evidence").click("Orders tried"), "orders tried, best first")
    says(other.click("Network").click("Reverse").click("Integrate evidence"), "4 reversals")
    says(new_tab().visit(link.partition("?")[2]).at_frame("steps:12"), "34 leaves")


def test_the_back_button_goes_back(tab):
    tab.visit("page=reverse&parent=A&child=O&step=4").click("Simulate").page.go_back()
    tab.at_frame("steps:4")


def test_the_back_button_leaves_the_stepper_in_one_press(tab):
    tab.visit("page=integrate").page.get_by_role("button", name="Step through").nth(2).click()
    tab.at_frame("steps:0")
    for step in range(1, 6):
        tab.page.keyboard.press("ArrowRight")
        tab.page.wait_for_url(f"**step={step}*")
    tab.settle().page.go_back()
    says(tab.settle(), "233 leaves")
    tab.page.go_forward()
    says(tab.at_frame("steps:5").click("Integrate evidence").reload(), "233 leaves")


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("sample=../pyproject.toml", "does not exist"),
        ("page=reverse&parent=Q&child=O", "not in this network"),
        ("page=reverse&sample=paper&after=[1", "damaged"),
        ("page=reverse&parent=O&child=A&step=-4&grain=x", "There is no arc O -> A"),
    ],
)
def test_a_bad_link_is_explained(tab, query, message):
    expect(tab.visit(query).page.get_by_role("alert")).to_contain_text(message)
