import re

import pytest
from playwright.sync_api import expect

import engine
from tests.support.accessibility import serious_faults
from tests.support.hasty import add_lag
from tests.support.pages import says

PAPER = "page=reverse&sample=paper&parent=A&child=O"
# For each part that just changed, or for the whole of the last tree: its smallest text in pixels,
# and whether it lies within its canvas.
LEGIBILITY = """(stepper) => {
  const canvas = stepper.querySelector(".work .canvas"), room = canvas.getBoundingClientRect();
  const last = stepper.querySelector('[data-line=check][aria-current=step]');
  const texts = [...canvas.querySelectorAll(last ? ".layer text" : ".layer .changed text")];
  const inside = (a, b) => a.left >= b.left - 1 && a.right <= b.right + 1
    && a.top >= b.top - 1 && a.bottom <= b.bottom + 1;
  const screen = { left: 0, top: 0, right: innerWidth, bottom: innerHeight };
  return {
    count: texts.length,
    size: Math.min(99, ...texts.map((t) => t.getAttribute("font-size") * t.getScreenCTM().a)),
    cut: texts.filter((t) => !inside(t.getBoundingClientRect(), room)).length,
    together: [".controls", ".caption", ".work .stage", ".sources"]
      .every((s) => inside(stepper.querySelector(s).getBoundingClientRect(), screen)),
  };
}"""


@pytest.mark.parametrize(
    ("scheme", "grain"), [("light", "steps"), ("dark", "steps"), ("dark", "operations")]
)
def test_every_step_of_the_papers_reversal_is_readable_without_scrolling(new_tab, scheme, grain):
    tab = new_tab(color_scheme=scheme).visit(f"{PAPER}&grain={grain}")
    last = int(tab.page.get_by_label("Step", exact=True).get_attribute("max"))
    for index in range(1, last + 1):
        tab.page.keyboard.press("ArrowRight")
        seen = tab.at_frame(f"{grain}:{index}").page.locator(".stepper").evaluate(LEGIBILITY)
        assert seen["count"] and seen["size"] >= 11 and not seen["cut"] and seen["together"], index
    assert tab.page.locator(".work .layer .node:not(.test)").count() == 30
    expect(tab.page.locator(".caption")).to_contain_text("joint distribution is unchanged")
    expect(tab.page.locator(".counters")).to_have_text("30 leaves 20 computed 10 reused")


def test_keys_buttons_scrubber_grain_and_play(tab):
    page = tab.visit(PAPER).page
    for key, frame in [("End", 12), ("ArrowLeft", 11), ("Home", 0), ("PageDown", 1)]:
        page.keyboard.press(key)
        tab.at_frame(f"steps:{frame}")
    page.get_by_label("Step", exact=True).fill("8")
    expect(tab.at_frame("steps:8").page.locator("[aria-current=step]")).to_contain_text("Collapse")
    tab.click("Each operation")
    expect(page.locator(".caption")).to_contain_text("Collapse the subtree where A' = true")
    tab.click("Paper's steps").at_frame("steps:8")
    page.get_by_label("Speed").select_option("4")
    page.get_by_label("Play").click()
    expect(tab.at_frame("steps:12").page.get_by_label("Play")).to_be_visible()
    expect(page).to_have_url(re.compile("step=12"))


def test_nodes_keep_their_identity_and_move_unless_motion_is_reduced(new_tab):
    for motion, moves in (("no-preference", True), ("reduce", False)):
        tab = new_tab(reduced_motion=motion).visit(f"{PAPER}&step=7")
        stepper = tab.page.locator(".stepper")
        keys = "(s) => [...s.querySelectorAll('.work .layer .node')].map((n) => n.dataset.key)"
        before = stepper.evaluate(keys)
        moving = stepper.evaluate(
            """async (s) => {
              s.querySelector('[aria-label="Next step"]').click();
              while (s.dataset.frame !== "steps:8") await new Promise(requestAnimationFrame);
              return Boolean(s.querySelector("[data-moving] .ghosts .node"));
            }"""
        )
        after = tab.at_frame("steps:8").page.locator(".stepper").evaluate(keys)
        assert moving == moves and set(after) < set(before) and len(before) - len(after) == 10


def test_a_redundant_split_is_struck_out_and_then_goes(tab):
    tab.visit("page=reverse&sample=diagnosis&parent=Starter&child=Lights&grain=operations&step=3")
    expect(tab.page.locator(".struck text")).to_have_text("Battery")
    tab.page.keyboard.press("ArrowRight")
    expect(tab.at_frame("operations:4").page.locator(".struck")).to_have_count(0)


def test_a_leaf_shows_its_equation_its_sources_and_its_rows(tab):
    tab.visit(f"{PAPER}&step=5")
    tab.part("New tree of O", "P(O) where D = false, B = false, A' = true, C = true").click()
    card = tab.page.locator(".card")
    expect(card.locator(".formula").first).to_have_text(
        "P(O = true | c) = 0.97 × 0.85 + 0.1 × 0.15 = 0.8395"
    )
    expect(card).to_contain_text(
        "Observation 2 of 5. A's old tree has no use here for B', C' or D'"
    )
    expect(card).to_contain_text("Theorem 1. Given c, O is independent of B', C' and D'")
    expect(card).to_contain_text("8 of the 128 rows")
    expect(card.locator("tr")).to_have_count(9)
    assert tab.page.locator(".sources .lit text").all_text_contents() == [
        "0.85",
        "0.15",
        "0.97",
        "0.03",
        "0.10",
        "0.90",
    ]


def test_the_quiz_asks_at_once_gives_no_hint_and_allows_a_second_try(tab):
    page = tab.visit(PAPER).click("Predict the next step").page
    expect(page.locator(".question")).to_contain_text("Which of these leaves")
    expect(page.locator(".question input:focus, .work .layer :is(.lit, .picked)")).to_have_count(0)
    expect(tab.click("Check").page.locator(".question")).to_contain_text("Try once more")
    for option in page.locator(".options label", has_text="A = ").all():
        option.click()
    tab.click("Check").at_frame("steps:1")
    expect(page.locator(".verdict")).to_contain_text("Right. Only a leaf below a split on A")
    expect(tab.click("Continue").page.locator(".question")).to_contain_text("to this tree next?")
    for guesses, verdict in ((["0.5", "1/3"], "Not quite"), (["0.5", "84%"], "Right")):
        page.get_by_label("Step", exact=True).fill("4")
        page.get_by_label("Next step", exact=True).click()
        for guess in guesses:
            page.get_by_label("Your answer").fill(guess)
            page.keyboard.press("Enter")
        expect(page.locator(".verdict")).to_contain_text(f"{verdict}. Equation 1: P(O = true | D")
        expect(page.locator(".verdict")).to_contain_text("= 0.97 × 0.85 + 0.1 × 0.15 = 0.8395")
    expect(page.locator(".controls")).to_contain_text("(2 of 3)")


def test_a_quiz_answer_is_at_most_ten_tabs_away(tab):
    def tabs_to(selector):
        for count in range(1, 11):
            page.keyboard.press("Tab")
            if page.locator(f"{selector}:focus").count():
                return count
        pytest.fail(f"{selector} is more than 10 Tabs away")

    page = tab.visit(PAPER).page
    to_switch = tabs_to("label:has-text('Predict') input")
    page.keyboard.press("Space")
    expect(page.locator(".question")).to_be_visible()
    assert to_switch + tabs_to(".question input") <= 10
    page.locator(".stepper").focus()
    tabs_to(".question input")


def test_on_a_phone_the_controls_leave_the_screen_to_the_tree(new_tab):
    tab = new_tab(viewport={"width": 390, "height": 700}).visit(PAPER)
    tab.page.get_by_label("Next step", exact=True).click()
    page = tab.at_frame("steps:1").page
    controls, tree = (page.locator(part).bounding_box() for part in (".controls", ".work .stage"))
    assert controls["y"] >= 0 and controls["y"] + controls["height"] <= 700 / 4
    assert tree["height"] > 700 / 2 and tree["y"] + tree["height"] <= 700
    tab.click("More").click("Predict the next step")
    assert page.locator(".controls").bounding_box()["height"] <= 700 / 4
    expect(page.get_by_role("button", name="Check", exact=True)).to_be_in_viewport()


def test_the_tabs_lead_round_and_back_to_the_same_step(tab):
    says(tab.visit(f"{PAPER}&step=3").click("Integrate evidence"), "233 leaves")
    expect(tab.page).to_have_url(re.compile("view=integrate-evidence"))
    expect(tab.click("Solve").page).to_have_url(re.compile("view=solve"))
    expect(tab.click("Practise").page).to_have_url(re.compile("view=practice-1"))
    tab.click("One arc").at_frame("steps:3")


def test_an_unused_arc_that_a_reversal_drops_is_noted(tab, tmp_path):
    leaf = engine.Leaf((0.3, 0.7))
    cpts = {"A": leaf, "B": leaf, "O": engine.split("A", [leaf, engine.Leaf((0.9, 0.1))])}
    unused = {"B": ("A",), "O": ("B",)}
    network = engine.Network(dict.fromkeys(cpts, ("y", "n")), cpts, declared_arcs=unused)
    engine.save(network, path := tmp_path / "unused.yaml")
    [note] = engine.reverse(network, "A", "O").notes
    says(tab.visit("page=reverse").upload(path).choose("Arc", "A → O").notes(), note)


def test_the_arcs_change_beside_the_steps_under_both_equations(tab):
    page = tab.visit(PAPER).page
    expect(page.locator(".equations .formula")).to_have_count(2)
    for step, arc, arriving in (
        (0, "A → O", []),
        (2, "A → O, cut", [f"{name}' → O, inherited" for name in "ABCD"]),
        (7, "A → O, cut", [f"{name} → A, inherited" for name in "BCD"]),
        (10, "O → A", []),
    ):
        page.get_by_label("Step", exact=True).fill(str(step))
        family = tab.at_frame(f"steps:{step}").page.locator(".family .layer")
        expect(family.locator(".edge.picked title")).to_have_text(arc)
        assert sorted(family.locator(".arriving title").all_text_contents()) == arriving


def test_a_card_moves_nothing_and_the_final_tree_keeps_its_colours(tab):
    root = tab.visit(f"{PAPER}&step=12").part("New tree of A", "The split on A'")
    before = root.bounding_box()
    tab.part("New tree of A", "P(A) where A' = false, B' = false, C' = false, D' = false").click()
    expect(tab.page.locator(".card")).to_be_visible()
    assert tab.settle() and root.bounding_box() == before
    final = tab.click("New O, finished").stage("New O, finished").locator(".layer")
    expect(final.locator(".numbers.child")).to_have_count(3)
    expect(final.locator(".numbers.new")).to_have_count(10)


def test_folding_in_the_stepper(tab):
    leaves = tab.visit(f"{PAPER}&step=12").page.locator(".work .layer .node:not(.test)")
    for count in (6, 30):
        tab.part("New tree of A", "The split on B'").click()
        expect(leaves).to_have_count(count)


def test_simplifying_is_a_visible_last_step(tab):
    tab.visit(f"{PAPER}&simplify=1&step=13").at_frame("steps:13")
    expect(tab.page.locator(".caption")).to_contain_text("Simplify the tree of A")


def test_apply_reverse_another_undo_and_download(tab, paper):
    says(
        tab.visit(PAPER).click("Apply"), "A gained the parents B, C, D and O, and went from 5 to 30"
    )
    says(tab, "no bar has moved")
    tab.choose("Arc", "C → O").at_frame("steps:0")
    tab.page.keyboard.press("End")
    expect(tab.page.locator(".caption")).to_contain_text("34 leaves, where tables would have 192")
    with tab.page.expect_download() as download:
        tab.click("Download").click("Download the network")
    tab.at_frame("steps:12")
    expected = engine.reverse(engine.reverse(paper, "A", "O").network, "C", "O").network
    assert engine.load(download.value.path()) == expected
    tab.page.keyboard.press("Escape")
    tab.click("Undo")
    assert "A → O can be reversed" in tab.stage("Network").text_content()


def test_the_exported_page_steps_offline(tab, new_tab, tmp_path):
    with tab.visit(PAPER).page.expect_download(timeout=60_000) as download:
        tab.click("Download").click("The steps, as a page that works offline")
    download.value.save_as(path := tmp_path / "steps.html")
    offline = new_tab(path.as_uri(), offline=True)
    offline.page.goto(path.as_uri())
    offline.page.keyboard.press("End")
    offline.at_frame("steps:12").part(
        "New tree of A", "P(A) where A' = true, D = false, B = false"
    ).click()
    expect(offline.page.locator(".card")).to_contain_text("Equation 2")
    offline.page.get_by_text("Each operation").click()
    offline.page.keyboard.press("ArrowLeft")
    expect(offline.page.locator(".caption")).to_contain_text("Equation 2 gives P(A | A' = false")


def test_a_real_network_is_uploaded_and_stepped_to_the_end(tab, corpus):
    tab.visit("page=reverse").upload(corpus / "win95pts.bif").choose("Arc", "PC2PRT → PrtData")
    for index in range(1, 13):
        tab.page.get_by_label("Next step", exact=True).click()
        assert tab.at_frame(f"steps:{index}").page.locator(".work .layer .node").count() < 200
    expect(tab.page.locator(".caption")).to_contain_text("joint distribution is unchanged")
    folded = tab.page.locator(".work .layer .folded")
    count = tab.page.locator(".work .layer .node").count()
    folded.first.press("Enter")
    expect(tab.page.locator(".work .layer .node")).not_to_have_count(count)
    tab.click("Each operation").page.keyboard.press("ArrowLeft")
    expect(tab.page.locator(".caption")).to_contain_text("Equation 2")


def test_an_integration_plays_its_arcs_and_says_what_it_costs_and_buys(new_tab):
    tab = new_tab(reduced_motion="no-preference")
    page = tab.visit("page=reverse&sample=paper&view=integrate-evidence").page
    expect(page.locator(".stepper")).not_to_have_attribute("data-frame", "reversals:0")  # by itself
    page.get_by_label("Step", exact=True).fill("1")
    network = tab.at_frame("reversals:1").page.locator(".work .layer")
    page.keyboard.press("Escape")
    expect(network.locator(".edge.picked title")).to_contain_text("O → A")
    expect(network.locator(".edge.gained")).to_have_count(7)
    page.keyboard.press("End")
    tab.at_frame("reversals:4")
    expect(network.locator(".edge.lit")).to_have_count(0)
    assert page.locator(".costs td.leaves").all_text_contents()[:2] == ["30", "13"]
    says(tab, "The effective sample size is about")


def test_the_arithmetic_is_on_the_stage_and_a_term_lights_its_leaf(new_tab):
    tab = new_tab(permissions=["clipboard-read", "clipboard-write"]).visit(f"{PAPER}&step=11")
    worked = tab.at_frame("steps:11").page.locator(".equations .worked-out")
    expect(worked).to_contain_text("× P(A = true | A' = true) / P(O = true | A' = true, D = false")
    expect(worked).to_contain_text("= 0.97 × 0.85 / 0.8395 ≈ 0.9821")
    for place, (look, tree, number) in enumerate(
        [
            ("new", "New tree of A", "0.98"),
            ("child", "Old tree of O", "0.97"),
            ("parent", "Old tree of A", "0.85"),
            ("new", "New O, finished", "0.84"),
        ]
    ):
        worked.locator(".term").nth(place).hover()
        expect(worked.locator(".term").nth(place)).to_contain_class(look)
        expect(tab.stage(tree).locator(f".pointed.{look} text").first).to_have_text(number)
        expect(tab.page.locator(".layer .pointed")).to_have_count(1)
    worked.get_by_role("button", name="Copy LaTeX").click()
    expect(worked).to_contain_text("Copied")
    assert r"\frac{0.97 \times 0.85}{0.8395}" in tab.page.evaluate("navigator.clipboard.readText()")


def test_a_late_reply_leaves_a_clicked_leafs_arithmetic_on_the_stage(tab):
    page = add_lag(tab, 1500).visit(f"{PAPER}&step=12").at_frame("steps:12").page
    page.get_by_label("Speed").select_option("4")  # which the server answers, late
    page.locator(".work .layer .node.new:not(.test)").last.click()
    clicked = page.locator(".equations .worked-out").inner_text()
    tab.settle()
    assert page.locator(".equations .worked-out").all_inner_texts() == [clicked]


def test_with_long_names_the_numbers_come_before_the_symbols(tab, corpus):
    tab.visit("page=reverse").upload(corpus / "alarm.bif").choose("Arc", "INTUBATION → VENTLUNG")
    tab.page.get_by_label("Step", exact=True).fill("5")
    first = tab.at_frame("steps:5").page.locator(".equations > p").nth(1)
    expect(first).to_contain_text(re.compile(r"VENTTUBE = ZERO\) = 0\.97 × 0\.92 \+ .* 0\.9409"))
    expect(first).to_be_in_viewport(ratio=1)


def test_a_wide_table_does_not_push_a_cards_text_out_of_sight(tab, corpus):
    tab.visit("page=reverse").upload(corpus / "alarm.bif").choose("Arc", "INTUBATION → VENTLUNG")
    tab.page.get_by_label("Last step").click()
    tab.at_frame("steps:12").page.locator(".work .layer .node.new:not(.test)").first.press("Enter")
    expect(tab.page.locator(".card table")).to_be_attached()
    assert tab.page.locator(".drawer").evaluate("(box) => box.scrollWidth <= box.clientWidth")


def test_an_inherited_arc_can_be_left_out(tab):
    page = tab.visit(f"{PAPER}&step=2").at_frame("steps:2").page
    assert page.locator(".family [data-key^=class] text").all_text_contents() == ["X", "Z"]
    page.locator(".family .edge", has_text="A' → O").press("Enter")
    caption = tab.at_frame("steps:12").page.locator(".caption")
    expect(caption).to_contain_text("Without A' → O, the joint distribution is wrong")
    page.get_by_role("button", name="B → A", exact=True).click()
    expect(page.locator(".family .left-out title")).to_have_text("B → A, inherited")
    assert serious_faults(tab) == []
    page.get_by_role("button", name="B → A", exact=True).click()
    expect(caption).to_contain_text("joint distribution is unchanged")
