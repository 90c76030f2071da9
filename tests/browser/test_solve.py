"""Solving by hand as a new user would, in the app and in its offline page."""

import re

import pytest
from playwright.sync_api import expect

import sample_networks
from explorer.stepper import solving_words
from explorer.stepper.solving import Solving
from tests.support.accessibility import serious_faults
from tests.support.pages import says

DIAGRAM = "Influence diagram"
# What is hidden, what is seen of it, the first and the last decision, the other clicks, the value.
WILDCATTER = "Oil", "Seismic", "Test", "Drill", [], "22.5"
ORCHARD = "Blight", "Result", "Test", "Spray", ["Spring → Blight", "Spring:"], "87.4"


def press(tab, label):
    tab.page.get_by_role("button", name=label).first.click()


def click(tab, tip):
    """An arc with the mouse, at the middle of its curve; a node likewise."""
    expect(tab.page.locator("[data-moving]")).to_have_count(0)
    part = tab.part(DIAGRAM, tip)
    if "→" not in tip:
        return part.click()
    middle = """(arc) => {
      const line = arc.querySelector("path");
      const middle = line.getPointAtLength(line.getTotalLength() / 2);
      const at = middle.matrixTransform(line.getScreenCTM());
      return [at.x, at.y];
    }"""
    return tab.page.mouse.click(*part.evaluate(middle))


def solve_by_hand(tab, hidden, sign, first, last, before, value):
    page = tab.page
    caption, drawer = page.locator(".solve-caption"), page.locator(".solve-drawer")
    made = 0

    def move(tip):
        nonlocal made
        click(tab, tip)
        made += 1
        expect(page.locator(".solve")).to_have_attribute("data-place", f"own:{made}")

    expect(page.locator(".solve-headline")).to_contain_text(f"best expected reward is {value}")
    expect(page.locator(".solve-side")).to_be_hidden()  # it opens on the diagram alone
    press(tab, "Do it yourself")
    expect(page.locator(".solve-prose")).to_contain_text("An influence diagram is")
    expect(page.locator(".solve-headline")).not_to_contain_text(value)
    for tip in before:
        move(tip)

    click(tab, f"{last}:")
    expect(drawer).to_contain_text(f"would depend on {hidden}, which {last} does not know")
    click(tab, f"{hidden}:")
    expect(drawer).to_contain_text(f"Reverse {hidden} → {sign} first")
    click(tab, f"{sign} → {last}")
    expect(drawer).to_contain_text("It holds no probability")
    press(tab, "Hint")
    expect(drawer).to_contain_text(f"Hint: reverse {hidden} → {sign}.")

    move(f"{hidden} → {sign}")
    why = f"When {last} is decided, {sign} is known but {hidden} is not."
    expect(caption).to_contain_text(why)
    tab.stage(f"{hidden}, after").locator(".node.numbers").first.click()
    expect(drawer).to_contain_text(
        re.compile(rf"P\({hidden} = .+\) [=≈] [\d.]+ × [\d.]+ / [\d.]+ [=≈]")
    )
    assert serious_faults(tab) == []

    press(tab, "Step through this reversal")
    tab.at_frame("steps:0")
    page.keyboard.press("ArrowRight")
    tab.at_frame("steps:1")
    press(tab, f"Back to move {made}")
    expect(caption).to_contain_text(why)

    move(f"{sign} → {hidden}")  # a needless move, which is taken back
    press(tab, "Take back")
    made -= 1
    expect(caption).to_contain_text(why)
    for name in (hidden, last, sign):
        move(f"{name}:")
    tab.part(DIAGRAM, f"{first}:").press("Enter")
    expect(caption).to_contain_text(f"they come to {value}.")
    expect(page.locator(".solve-prose")).to_contain_text(f"You took {made + 1} moves")
    expect(page.locator(".solve-prose")).to_contain_text(f"Why reverse {hidden} → {sign}? {why}")
    expect(tab.stage(f"Policy of {last}").locator(".node.test").last).to_contain_text(sign)


@pytest.mark.parametrize("problem", [ORCHARD, WILDCATTER], ids=["orchard", "wildcatter"])
def test_a_new_user_solves_a_decision_by_hand_and_offline_too(problem, new_tab, request, tmp_path):
    tab = new_tab().visit("page=reverse&sample=orchard&view=solve")
    if problem is WILDCATTER:
        tab.upload(request.getfixturevalue("wild") / "oil_wildcatter.net")
    solve_by_hand(tab, *problem)
    with tab.page.expect_download(timeout=120_000) as download:
        press(tab, "Offline page")
    download.value.save_as(path := tmp_path / "solving.html")
    offline = new_tab(path.as_uri())
    offline.page.goto(offline.address)
    press(offline, "The rules")
    expect(offline.page.locator(".solve-drawer")).to_contain_text("holds every move")
    solve_by_hand(offline, *problem)


def test_a_link_names_the_question_and_the_move_and_the_evidence_counts(tab):
    page = tab.visit("page=reverse&sample=bakery&variable=Yeast&view=solve-ask-move-4").page
    expect(page.locator(".solve-caption")).to_contain_text("Remove Kitchen.")
    press(tab, "Next")
    expect(page).to_have_url(re.compile("view=solve-ask-move-5$"))
    tab.reload()
    expect(page.locator(".solve-caption")).to_contain_text("Reverse Oven → Loaf.")
    page.keyboard.press("End")
    expect(tab.stage("Posterior of Yeast")).to_contain_text("0.773")
    tab.choose("Question", "Ask about Oven")
    expect(page).to_have_url(re.compile("variable=Oven.*view=solve-ask$"))
    press(tab, "Clear Loaf = flat")
    expect(page.locator(".solve-headline")).to_have_text(
        "Given Kitchen = cold, Oven is hot with probability 0.8 or cool with 0.2."
    )


def test_a_dynamic_model_opens_on_a_sound_answer_and_offers_fewer_steps(tab):
    page = tab.visit("page=reverse&sample=paper&view=solve").page
    headline, caption = page.locator(".solve-headline"), page.locator(".solve-caption")
    expect(headline).to_contain_text("A at slice 1 is")
    expect(caption).to_contain_text("Press Next")
    tab.visit("page=reverse&sample=paper&variable=A&view=solve-ask-slices-20")
    expect(headline).to_contain_text("Given 20 observations so far, A at slice 19")
    expect(caption).to_contain_text(re.compile("too large to show.*exact inference"))
    press(tab, "Ask about slice 1")
    expect(caption).to_contain_text("Press Next")
    tab.choose("Network", "Offshore wind turbine")
    expect(headline).to_contain_text("That is an upper bound")
    assert serious_faults(tab) == []


def test_rewards_of_unlike_kinds_ask_for_rates(tab, tmp_path):
    text = sample_networks.path("orchard").read_text("utf-8")
    text += "criteria: {Fee: cost, Harvest: fruit}\n"
    (file := tmp_path / "unlike.yaml").write_text(text, "utf-8")
    page = tab.visit("page=reverse&sample=bakery&view=solve-ask-move-3").upload(file).page
    for label, rate in (("cost", "100"), ("fruit", "1")):  # at which the test is too dear
        page.get_by_role("spinbutton", name=label).fill(rate)
    press(tab, "Use these rates")
    expect(page.locator(".solve-headline")).to_contain_text("is 80: choose Test = no")


def test_an_observation_that_waits_on_a_decision_offers_to_set_it(tab):
    page = tab.visit("page=network&sample=orchard").page
    page.locator("g.line", has_text="Observe Result = negative").click()
    tab.settle().page.get_by_text(re.compile("^Reverse( an arc)?$")).first.click()
    tab.settle().click("Solve")
    says(tab, "What was decided for Test?")
    press(tab, "yes")
    # Blight has odds of 0.3 × 0.1 to 0.7 × 0.8, and the fee is 2.
    value = (0.03 * 20 + 0.56 * 100) / 0.59 - 2
    expect(page.locator(".solve-headline")).to_contain_text(f"is {value:.4f}: choose Spray = no")


def test_a_practice_problem_keeps_its_answer_back_until_hints_have_solved_it(tab):
    page = tab.visit("page=reverse&view=practice-solve-2").page
    solving = Solving.of_practice(2)
    expect(page.locator(".solve-headline")).to_have_text(solving_words.task(solving.solution))
    for number in range(len(solving.automatic)):
        expect(page.locator(".solve")).to_have_attribute("data-place", f"own:{number}")
        press(tab, "Hint")
        press(tab, "Make this move")
    expect(page.locator(".solve-headline")).to_have_text(solving_words.headline(solving.solution))
    expect(page.locator(".solve-prose")).to_contain_text("both took the same amount of arithmetic")
    expect(page).to_have_url(re.compile("view=practice-solve-2$"))
