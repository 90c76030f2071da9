"""A click does what was seen, however soon it follows the last, and nothing done is dropped."""

import re

import pandas as pd
import pytest
from playwright.sync_api import expect

from explorer.viewer.practice import practice_data
from tests.support.building import box, built, calm, keys, node, press, type_text
from tests.support.hasty import add_lag
from tests.support.pages import says


@pytest.fixture
def slow(tab):
    return add_lag(tab, 400)


def button(tab, name):
    return tab.page.get_by_role("button", name=name, exact=True).first


def test_a_download_has_the_number_that_was_typed_with_no_enter(slow):
    page = slow.visit("page=network&sample=umbrella").page
    press(slow, re.compile("^Observations"))
    page.get_by_role("spinbutton", name="Slices to generate").fill("30")
    button(slow, "Generate from the model").click()
    with page.expect_download() as saved:
        page.get_by_role("dialog").get_by_role("button", name="CSV").click()
    assert len(pd.read_csv(saved.value.path())) == 30


def test_a_charts_csv_has_the_slices_that_were_typed_with_no_enter(slow):
    page = slow.visit("page=simulate&sample=umbrella").page
    page.locator(".st-key-settings button").click()
    page.get_by_test_id("stPopoverBody").get_by_label("Slices", exact=True).fill("30")
    with page.expect_download() as saved:
        page.get_by_role("button", name="CSV").first.click()
    table = pd.read_csv(saved.value.path())
    assert table["made"].max() == 30 and "Slices: 30" in table["run"][0]


def test_five_clicks_120_ms_apart_are_all_kept_on_hepar2(tab, corpus):
    graph = tab.visit().upload(corpus / "hepar2.bif").stage("Network")
    graph.evaluate(
        """async (stage) => {
          for (const node of [...stage.querySelectorAll(".layer .node")].slice(0, 5)) {
            node.querySelector(".line").dispatchEvent(new MouseEvent("click", { bubbles: true }));
            await new Promise((done) => setTimeout(done, 120));
          }
        }"""
    )
    says(tab.settle(), "Observations (5)")


@pytest.mark.parametrize(("away", "back"), [("Lesson", "Leave the lesson"), ("TSAR Explorer", "")])
def test_a_reload_away_from_the_network_keeps_it_open(tab, away, back):
    tab.visit("page=network&sample=plant").click(away).reload()
    assert "sample=plant" in (tab.click(back) if back else tab).page.url


def test_quick_clicks_on_values_are_all_kept_and_a_double_click_counts_once(slow):
    slow.visit("page=network&sample=diagnosis")
    titles = slow.stage("Network").locator("g[data-key] > title").all_text_contents()
    tips = [tip for tip in titles if tip.startswith("Observe ")]
    events = {tip.split()[1]: tip.removeprefix("Observe ") for tip in tips}
    events = list(events.values())[:5]
    for part in [slow.part("Network", f"Observe {event}").element_handle() for event in events]:
        part.dispatch_event("click")
    chips = slow.page.locator(".chip")
    expect(chips.filter(has_text=re.compile("|".join(events)))).to_have_count(5)
    before = slow.settle().page.locator(".chip").count()
    chips.first.dblclick(delay=300)
    expect(slow.settle().page.locator(".chip")).to_have_count(before - 1)


def test_a_slow_double_click_on_leaving_the_lesson_undoes_nothing(tab):
    tab.visit("page=network&sample=bayes").part("Network", "Observe Test = negative").click()
    tab.settle().click("Lesson").click("Leave the lesson")
    button(tab, "Undo").hover()
    tab.page.mouse.down(click_count=2)
    tab.page.mouse.up(click_count=2)
    expect(tab.settle().page.locator(".chip")).to_have_text(["Test = negative"])


def test_a_variable_that_a_page_picked_does_not_outlast_the_page(tab):
    page = tab.visit("page=network&sample=paper&variable=B").click("Simulate").page
    assert "variable=F" in page.url
    assert "variable=B" in tab.click("Sample graphs").click("Network").page.url
    tab.click("Simulate").choose("Variable", "D")
    assert "variable=D" in tab.click("Network").page.url


def test_each_quick_undo_counts(slow):
    slow.visit("page=network&sample=bayes").page.locator(".chip").click()
    for event in ("Test = negative", "Test = positive", "Test = negative"):
        slow.settle().part("Network", f"Observe {event}").click()
    slow.settle().page.get_by_role("button", name="Undo").first.click(click_count=3)
    expect(slow.settle().page.locator(".chip")).to_have_count(0)
    for _ in range(2):
        slow.page.keyboard.press("Control+Shift+z")
    expect(slow.settle().page.locator(".chip")).to_have_text(["Test = positive"])


def test_a_double_click_removes_one_thing(tab):
    calm(tab.visit("page=debug&sample=paper&variable=F"))
    button(tab, "Remove F").dblclick(delay=150)
    calm(tab).part("Network", "O:").click()
    box(tab, "Add a value").press_sequentially("third\nfourth\n")
    button(calm(tab), "Remove the value true").dblclick(delay=150)
    variables = built(tab).variables
    assert [*variables] == [*"ABCDEO"] and variables["O"] == ("false", "third", "fourth")


def test_a_double_click_on_a_node_leaves_its_card_ready_for_typing(tab):
    calm(tab.visit("page=debug&sample=bayes&variable=Test"))
    nodes, card = tab.stage("Tree of Test").locator(".layer .node"), tab.page.locator(".node-card")
    for delay, number in ((0, 0.45), (120, 0.35)):
        nodes.and_(tab.page.locator(".numbers")).first.dblclick(delay=delay)
        keys(tab, str(number)).page.keyboard.press("Escape")
        assert number in [leaf[0] for leaf in built(tab).cpts["Test"].branches]
    nodes.and_(tab.page.locator(":not(.numbers)")).first.dblclick()
    expect(card.get_by_role("button", name="Copy")).to_be_focused()
    tab.page.keyboard.press("Escape")

    before = built(tab).cpts
    assert built(tab.click("Lesson").reload().click("Leave the lesson")).cpts == before


def test_a_students_moves_outlast_a_visit_elsewhere_and_a_reload(tab):
    [cut] = practice_data(1)["tasks"][0]["places"]
    practice = tab.visit("page=reverse&view=practice-1").page.locator(".practice")
    button(tab, "Cut").click()
    practice.locator(f'.work .layer .node[data-key="{cut}"]').click()
    expect(practice).to_have_attribute("data-task", "1")
    tab.click("One arc").click("Practise").reload()
    expect(practice).to_have_attribute("data-task", "1")
    press(tab, "Start again").reload()
    expect(practice).to_have_attribute("data-task", "0")


def test_moves_by_hand_that_leave_the_automatic_order_outlast_a_reload(tab):
    solving = tab.visit("page=reverse&sample=orchard&view=solve").page.locator(".solve")
    press(tab, "Do it yourself")
    for made, arc in enumerate(["Spring → Blight", "Blight → Spring", "Spring → Blight"], 1):
        tab.part("Influence diagram", arc).press("Enter")
        expect(solving).to_have_attribute("data-place", f"own:{made}")
    tab.page.wait_for_url("**hand*")
    tab.settle().reload()
    expect(solving).to_have_attribute("data-place", "own:3")


def test_solve_offers_no_smoothing_that_it_would_ignore(tab):
    tab.visit("page=network&sample=paper").click("Smoothed").click("Reverse").click("Solve")
    says(tab, "as known at the time")
    expect(tab.page.get_by_text("Smoothed", exact=True)).to_be_hidden()


def test_two_tabs_of_the_lesson_keep_each_others_answers(new_tab, visitor):
    first = new_tab(visitor=visitor).visit("page=tour")
    second = new_tab(visitor=visitor).visit("page=tour&view=bayes-question").click("67%")
    first.click("Next")
    for tab in (first, second.reload()):
        expect(tab.page.locator("nav .asks.done")).to_have_count(1)


def test_a_double_click_makes_one_repair(tab):
    tab.visit("page=debug&view=cases&sample=greenhouse")
    button(tab, "Swap them").dblclick(delay=100)
    says(tab.settle(), "3 findings")
    says(tab.click("Undo"), "4 findings")


def test_a_download_has_the_name_that_was_typed_with_no_enter(slow):
    slow.visit("page=network&sample=bayes").file_menu()
    box(slow, "The network's name").fill("clinic")
    with slow.page.expect_download() as saved:
        slow.page.get_by_text("Download the network").click()
    assert saved.value.suggested_filename == "clinic.yaml"


def test_back_closes_the_observations_for_good(tab):
    page = tab.visit("page=sample-graphs&sample=umbrella").click("Network").page
    press(tab, re.compile("^Observations"))
    expect(page.get_by_role("dialog")).to_have_count(1)
    page.go_back()
    expect(tab.settle().page.get_by_role("dialog")).to_have_count(0)
    expect(tab.click("Network").page.get_by_role("dialog")).to_have_count(0)


def test_observations_asked_for_on_the_way_out_do_not_open_on_the_way_back(slow):
    page = slow.visit("page=reverse&view=solve&sample=umbrella").page
    page.get_by_role("button", name="Observations").click()
    page.get_by_role("radio", name="One arc").dispatch_event("click")
    expect(slow.settle().page.get_by_role("dialog")).to_have_count(0)
    expect(slow.click("Solve").page.get_by_role("dialog")).to_have_count(0)


def test_a_corrected_upload_loads_on_a_slow_line(tab, tmp_path):
    page = add_lag(tab, 1000).visit("page=network&sample=umbrella").page
    press(tab, re.compile("^Observations"))
    for name, cell, said in (
        ("bad", "maybe", "Nothing was loaded"),
        ("good", "no", "3 slices are"),
    ):
        (path := tmp_path / f"{name}.csv").write_text("Umbrella\n" + f"{cell}\n" * 3)
        page.locator(".st-key-observation-file input[type=file]").set_input_files(path)
        says(tab, said)
        tab.settle()
    expect(page.get_by_role("alert")).to_have_count(0)


def test_what_is_typed_in_the_editor_is_taken_or_refused_in_words(tab):
    calm(tab.visit("page=debug&sample=orchard&variable=Blight"))
    box(tab, "Add a value").fill("slight")
    tab.part("Network", "Harvest:").click()
    calm(tab).stage("Tree of Harvest").locator(".layer .numbers").first.click()
    says(keys(tab, "12,000"), "The comma in 12,000 could mark thousands or decimals.")
    box(tab, "Reward").press("Escape")
    assert built(tab).variables["Blight"][-1] == "slight"


def test_an_old_draft_takes_back_no_later_edit_unasked(tab):
    tab.visit("page=debug&sample=bayes&variable=Disease&view=edit-the-text")
    sound = box(tab, "The text").input_value()
    calm(type_text(tab, f"{sound}\n: [").click("Edit the text"))
    node(tab, "Tree of Disease", "t").click()
    calm(keys(tab, "0.375")).reload().click("Edit the text")
    says(tab, "The network has changed since this text was typed.")
    box(tab, "The text").fill(f"{sound}\n# mended")
    box(tab, "The text").blur()
    assert built(tab).cpts["Disease"] == (0.375, 0.625)
    assert built(press(tab, "Apply anyway")).cpts["Disease"] != (0.375, 0.625)
