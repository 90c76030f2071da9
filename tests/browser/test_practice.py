import re

import pytest
from playwright.sync_api import expect

import engine
import sample_networks
from explorer.homework.kinds import KINDS
from explorer.viewer.practice import own_practice_data, practice_data
from tests.support.accessibility import serious_faults
from tests.support.frame import frame_faults
from tests.support.pages import says


def place(page, key):
    return page.locator(f'.practice .work .layer .node[data-key="{key}"]')


def solve(page, data):
    """Makes a wrong move and a move in a wrong place first, and then each right one, last first."""
    reply = page.locator(".reply")
    [cut] = data["tasks"][0]["places"]
    page.get_by_role("button", name="Collapse", exact=True).click()
    place(page, cut).click()
    expect(reply).to_contain_text("is not the move that is due")
    page.get_by_role("button", name="Cut", exact=True).click()
    page.locator(".practice .work .layer .numbers").first.click()
    expect(reply).to_contain_text(f"Not there. Only a split on {data['parent']} is cut")
    for index, task in enumerate(data["tasks"][:-1]):
        expect(page.locator(".practice")).to_have_attribute("data-task", str(index))
        if task["places"]:
            page.get_by_role("button", name=data["tools"][task["tool"]], exact=True).click()
            for key in reversed(task["places"][: task["needed"]]):
                place(page, key).press("Enter")
        elif task["question"]:
            page.get_by_label("Your answer").fill(f"{task['question']['answer']:.2f}")
            page.keyboard.press("Enter")
            expect(reply).to_contain_text("Right. Equation 1")
        else:
            page.get_by_role("button", name="Continue").click()
    expect(page.locator(".practice .caption")).to_contain_text("Solved, with 2 slips")


@pytest.fixture
def download(tab, tmp_path):
    def save(label):
        with tab.visit("page=reverse&view=practice-4").page.expect_download() as saved:
            tab.click("Download").click(label)
        saved.value.save_as(path := tmp_path / "saved.html")
        return path.as_uri()

    return save


def test_a_problem_is_solved_in_the_app(tab):
    solve(tab.visit("page=reverse").click("Practise").page, practice_data(1))
    expect(tab.click("Next problem").page.get_by_label("Problem", exact=True)).to_have_value("2")


def test_a_problem_is_solved_offline(new_tab, download):
    address = download("This problem, to solve offline")
    page = new_tab(address, offline=True).page
    page.goto(address)
    solve(page, practice_data(4))


def test_the_students_menu_has_the_questions_and_the_lecturers_their_solutions(tab):
    def saved(label):
        with tab.page.expect_download() as file:
            tab.click(label)
        tab.page.keyboard.press("Escape")
        return file.value.suggested_filename, file.value.path().read_text("utf-8")

    tab.visit("page=reverse&view=practice-4").click("Download")
    expect(tab.page.get_by_test_id("stPopoverBody")).not_to_contain_text("olution")
    name, questions = saved("Problems 4 to 8, to print")
    assert name == "questions-a-reversal-problems-4-to-8.html"
    tab.click("Set homework").click("Practice solutions")
    name, solutions = saved("The solutions, to print")
    assert name == "solutions-a-reversal-problems-4-to-8.html"
    for number in range(4, 9):
        assert all(f"<h2>{number}. A reversal" in page for page in (questions, solutions))
    assert "Answer:" not in questions and solutions.count("Answer:") == 15


def test_a_wrong_sum_and_show_me_count(tab):
    page, data = tab.visit("page=reverse&view=practice-1").page, practice_data(1)
    expect(tab.stage("The network")).to_be_visible()
    for index, task in enumerate(data["tasks"][:-1]):
        expect(page.locator(".practice")).to_have_attribute("data-task", str(index))
        if task["places"]:
            page.get_by_role("button", name=data["tools"][task["tool"]], exact=True).click()
            for key in task["places"]:
                place(page, key).press("Enter")
        elif task["question"]:
            page.get_by_label("Your answer").fill("2")
            page.keyboard.press("Enter")
            page.get_by_role("button", name="Show me").click()
        else:
            page.get_by_role("button", name="Continue").click()
    says(tab, "You were shown 2 sums, after 2 slips.")


def test_typed_answers_are_judged_and_a_reload_forgives_no_slip(tab):
    tests, needed = KINDS["graph"].numbered(2).questions
    page = tab.visit("page=reverse&view=practice-graph-2").page
    page.get_by_label(tests.prompt).fill("99")
    page.get_by_label(needed.prompt).fill(f"not not ({needed.answer})")
    says(tab.click("Check"), "Not quite")
    says(tab.reload(), f"Right. {needed.why}")
    page.get_by_label(tests.prompt).fill(str(tests.answer))
    says(tab.click("Check"), "Solved, with 1 slip.")
    expect(page.get_by_role("img", name="Sample graph")).to_be_visible()
    says(tab.click("Next problem").click("Show me"), "You were shown 2 answers.")
    expect(page).to_have_url(re.compile("view=practice-graph-3"))


def test_every_kind_of_problem_shows_its_network_and_fits_the_window(tab):
    tab.visit("page=reverse&view=practice-3")
    for kind in (
        "Query or decision",
        *(KINDS[k].title for k in ("arcs", "weight", "graph", "skip")),
    ):
        assert frame_faults(tab.choose("What to practise", kind)) == []
        expect(
            tab.page.get_by_label(re.compile("^(The network|Influence diagram)$"))
        ).to_be_visible()
    assert serious_faults(tab) == []


def test_a_network_that_is_opened_there_takes_the_place_of_the_made_up_one(tab):
    says(tab.visit("page=reverse&view=practice-3"), "made-up network")
    says(tab.upload(sample_networks.path("bakery")), "Any arc of")


def test_an_arc_of_ones_own_network_is_reversed_by_hand(tab, paper):
    tab.visit("page=reverse&sample=paper&parent=A&child=O").click("Practise")
    tab.choose("What to practise", "This network")
    solve(tab.page, own_practice_data(engine.reverse(paper, "A", "O"), "own"))
    expect(tab.page.get_by_role("button", name="Start again")).to_be_visible()
