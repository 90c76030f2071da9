"""Building a network on its pictures, and as text."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

import engine
from engine.declared_arcs import unused_arcs
from engine.trees import Split, split
from tests.support.building import box, built, calm, enter, keys, node, press, type_text

CASES = Path(__file__).parents[1] / "cases"
# Counts in the page itself: each click, and each box that is typed in.
_COUNT = """() => {
  window.actions = 0;
  let typedIn;
  addEventListener("click", () => actions++, true);
  addEventListener("input", (event) => {
    if (event.composedPath()[0] !== typedIn) actions++;
    typedIn = event.composedPath()[0];
  }, true);
  addEventListener("keydown", ({ key }) => key === "Enter" && (typedIn = null), true);
}"""


def chance(p):
    return pytest.approx((p, 1 - p), abs=1e-15)


def tab_to(tab, target, key="Tab"):
    for _ in range(40):
        if target.evaluate("(each) => each.matches(':focus')"):
            return tab
        tab.page.keyboard.press(key)
    raise AssertionError("The keyboard does not reach it.")


def reach(tab, stage, key, arrow="ArrowDown"):
    """A picture is one stop for Tab, and Down enters it at what is picked."""
    tab_to(tab, tab.stage(stage).locator(".canvas")).page.keyboard.press("ArrowDown")
    return tab_to(tab, node(tab, stage, key), arrow)


def test_five_variables_are_built_in_at_most_35_clicks_and_typed_fields(tab):
    def split_on(name):
        press(tab, f"Split on {name}")

    tab.visit().page.evaluate(_COUNT)
    calm(keys(tab.new_network(), "M", "K", "R", "S"))
    node(tab, "Tree of S", "t").click()
    split_on("M")
    keys(tab, "0.9")
    split_on("K")
    keys(tab, "0.5", "0.2")
    box(tab, "New variable").click()
    node(calm(keys(tab, "T")), "Tree of T", "t").click()
    for name in "KS":
        split_on(name)
    keys(tab, "0.8")
    split_on("R")
    keys(tab, "0.4", "0.1", "0.3")
    assert tab.page.evaluate("actions") == 22
    coin = chance(0.5)
    assert built(tab).cpts == {
        **dict.fromkeys("MKR", coin),
        "S": split("M", [chance(0.9), split("K", [coin, chance(0.2)])]),
        "T": split(
            "K", [split("S", [chance(0.8), split("R", [chance(0.4), chance(0.1)])]), chance(0.3)]
        ),
    }


def test_a_dynamic_network_with_a_reward_is_built_from_the_keyboard(tab):
    page = tab.visit().new_network().page
    calm(keys(tab, "Rain", "Wet"))
    reach(tab, "Network", "n0", "ArrowUp").page.keyboard.press("a")
    calm(keys(tab_to(tab, node(tab, "Network", "n1"), "ArrowDown"), ""))
    for label in ("Sensor", "Dynamic network"):
        calm(tab_to(tab, page.get_by_role("checkbox", name=label))).page.keyboard.press("Space")
    parent = page.get_by_role("combobox", name="Add an arc from")
    calm(keys(tab_to(calm(tab), parent, "Shift+Tab"), "wet'"))
    calm(keys(tab_to(tab, box(tab, "Add a value"), "Shift+Tab"), "damp"))
    keys(reach(tab, "Tree of Wet", "t_0_0"), "", "1/4 50%")
    for key in ["Escape", "n", *"Cost", "Tab", "Tab", "R", "Tab", "Enter"]:
        page.keyboard.press(key)
    reach(calm(tab), "Network", "r0")
    keys(tab, "t")
    keys(calm(keys(tab_to(tab, box(tab, "Split on")), "rain")), "-2.5", "1")
    network = built(tab)
    assert (network.sensors, network.parents("Wet")) == (("Wet",), ("Wet'", "Rain"))
    assert network.cpts["Wet"].branches[0].branches[:2] == ((0.25, 0.5, 0.25), (0.5, 0.5, 0))
    assert network.rewards == {"Cost": split("Rain", [(-2.5,), (1,)])}


def test_arcs_are_dragged_and_branches_joined_copied_and_pruned(tab):
    def drag(source, handle, target):
        node(tab, "Network", source).hover()
        start = tab.page.get_by_role("button", name=handle, exact=True)
        start.drag_to(node(tab, "Network", target))
        calm(tab)

    def on(key, label):
        node(tab, "Tree of Umbrella", key).click()
        press(tab, label)

    tab.visit("page=debug&sample=umbrella")
    enter(tab, "Its values", "low, mid, high")
    enter(tab, "New variable", "Wind")
    drag("n2", "Draw an arc from here to the next slice", "n2")
    drag("n2", "Draw an arc from here", "n1")
    drag("n1", "Draw an arc from here", "n2")
    expect(tab.page.get_by_role("alert")).to_contain_text("Wind already leads to Umbrella")
    node(tab, "Tree of Umbrella", "t_0_0").click()
    keys(tab, "1.5")
    expect(tab.page.get_by_role("dialog")).to_contain_text("1.5 is not a probability")
    enter(tab, "Probability of yes", "0.6").page.keyboard.press("Escape")
    on("t_0_0", "Join Wind = high to this branch")
    on("t_0", "Copy")
    on("t_1", "Paste")
    on("t_0", "Prune to the mean of its leaves")
    enter(enter(tab, "Value 1", "open"), "Name", "Brolly")
    network = built(tab)
    assert network.parents("Wind") == ("Wind'",) and network.variables["Brolly"] == ("open", "no")
    windy = Split("Wind", (chance(0.6), chance(0.9)), (0, 1, 0))
    assert network.cpts["Brolly"] == split("Rain", [chance(0.75), windy])
    tab.page.keyboard.press("Control+z")
    expect(box(tab, "Name")).to_have_value("Umbrella")


def test_untyped_values_share_what_is_left_and_typed_ones_can_be_normalised(tab):
    text = "format: 1\nvariables: {X: [a, b, c]}\ncpts:\n  X: [0.5, 0.49, 0.01]\n"
    type_text(tab.visit("page=debug&view=edit-the-text"), text).click("Edit the text")
    node(tab, "Tree of X", "t").click()
    assert built(keys(tab, "0.3")).cpts["X"] == pytest.approx((0.3, 0.686, 0.014), abs=1e-15)
    node(tab, "Tree of X", "t").click()
    keys(tab, "0.6 0.6 0.3")
    expect(tab.page.get_by_role("dialog")).to_contain_text("These add up to 1.5")
    keys(press(tab, "Normalise"), "")
    assert built(tab).cpts["X"] == pytest.approx((0.4, 0.4, 0.2), abs=1e-15)


def test_a_new_network_has_nothing_left_over_in_its_row_for_adding(tab):
    tab.visit("page=debug&sample=umbrella").page.get_by_label("Its kind").select_option("reward")
    box(tab, "New variable").fill("left")
    network = built(keys(tab.new_network(), "Seven"))
    assert network.variables == {"Seven": ("true", "false")}


def test_a_refused_name_comes_back_and_can_be_typed_over(tab):
    calm(keys(tab.visit().new_network(), "X", "X"))
    expect(box(tab, "New variable")).to_have_value("X")
    assert list(built(keys(tab, "Y")).variables) == ["X", "Y"]


def test_the_variable_box_names_a_picked_reward(tab):
    node(tab.visit("page=debug&sample=turbine"), "Network", "r1").press("Enter")
    expect(tab.page.get_by_role("combobox", name="Variable", exact=True)).to_have_value("Crew")
    expect(tab.choose("Variable", "Power").stage("Tree of Power")).to_be_visible()


def test_every_page_copes_with_a_blank_network(tab):
    tab.visit().new_network()
    for page in ("Checks", "Diff", "Network", "Sample graphs", "Simulate", "Policies"):
        expect(tab.click(page).page.locator(".said.note")).to_contain_text("no variables yet")
    expect(box(tab.reload().click("Add a variable"), "New variable")).to_be_focused()


def test_the_text_editor_marks_errors_and_keeps_the_last_good_network(tab):
    good = "format: 1\nvariables: {Up: [a, b], Down: [a, b]}\ncpts:\n  Up: [1, 0]\n"
    good += "  Down: {Up: {a: [0.1, 0.9], b: [0.2, 0.8]}}"
    type_text(tab.visit("page=debug&view=edit-the-text"), good)
    bad = good.replace("[1, 0]", "[1, 1]").replace("Down: {Up", "Down: {Upp")
    box(tab, "The text").fill(bad)  # and not applied
    expect(tab.page.get_by_role("alert")).to_contain_text("line 5: Unknown variable Upp")
    marks = tab.reload().page.locator(".line-marks div")
    assert marks.evaluate_all("(all) => all.map((mark) => mark.dataset.line)") == ["4", "5"]
    expect(tab.page.locator(".line-numbers")).to_have_text("1 2 3 4 5")
    expect(box(tab, "The text")).to_have_value(bad)
    expect(tab.stage("Network")).to_contain_text("Down")
    expect(box(press(tab, "Discard this text"), "The text")).to_have_value(good)


def test_a_reward_keeps_slice_0_and_gets_a_timing_a_criterion_and_notes(tab):
    tab.visit("page=debug").upload(CASES / "reward_arc.yaml")
    node(tab, "Network", "r0").click()
    tab.page.get_by_role("combobox", name="Add an arc from").press_sequentially("Machine'\n")
    network = built(tab)
    assert "Machine'" in network.reward_parents("Output")
    assert engine.evaluate(network, exact=True).value == pytest.approx(17.5)
    tab.page.get_by_label("Its kind").select_option("reward")
    enter(tab, "New variable", "Scrap").page.get_by_label("Earned").select_option("terminal")
    enter(enter(enter(tab, "Criterion", "cost"), "Rate of cost", "-2"), "Rate of value", "1")
    box(tab, "Note").fill("From the <b>dealer</b>.\nPer tonne.")
    box(tab, "Note on the network").fill("A lathe.")
    network = built(tab)
    assert (network.terminal, dict(network.rates)) == (("Scrap",), {"cost": -2, "value": 1})
    assert network.notes == {"Scrap": "From the <b>dealer</b>.\nPer tonne."}
    assert network.description == "A lathe."
    shown = tab.stage("Network").locator(".canvas").bounding_box()
    for each in tab.stage("Network").locator(".layer .node").all():
        at = each.bounding_box()
        assert shown["x"] <= at["x"] and at["x"] + at["width"] <= shown["x"] + shown["width"]


def test_unused_arcs_stay_until_removed_and_undo_picks_what_it_changed(tab):
    text = "format: 3\nvariables: {A: [a, b], B: [a, b], C: [a, b], D: [go, stay]}\n"
    text += "decisions: [D]\narcs: {B: [A], C: [A], D: [A]}\n"
    text += "cpts: {A: [0.5, 0.5], B: [0.5, 0.5], C: [0.5, 0.5], D: [1, 0]}\n"
    type_text(tab.visit("page=debug&view=edit-the-text"), text).click("Edit the text")
    node(tab, "Network", "n3").click()
    tab.page.get_by_role("combobox", name="Add an arc from").press_sequentially("B\n")
    node(press(tab, "Remove the arc from A"), "Policy of D", "t").click()
    expect(tab.page.locator(".picker .chips button")).to_have_text(
        ["B", "A (hidden)", "C (hidden)"]
    )
    node(tab, "Network", "an0n2").press("Delete")
    network = built(tab)
    assert network.declared_parents("D") == ("B",) and unused_arcs(network) == [("A", "B")]
    assert unused_arcs(built(press(tab.click("Checks"), "Remove the arc A → B"))) == []
    node(tab, "Network", "n0").click()
    tab.page.keyboard.press("Control+z")
    expect(calm(tab).stage("Tree of B")).to_be_visible()
    expect(tab.page.get_by_role("group", name="Checks")).to_contain_text("parent A has no effect")


def test_the_probe_lights_the_path_taken(tab):
    tab.visit("page=debug&view=probe").page.get_by_label("A'", exact=True).select_option("false")
    expect(tab.page.locator(".probe .result")).to_contain_text("stops at the split on B'")
    tab.page.get_by_label("B'", exact=True).select_option("true")
    expect(tab.page.locator(".probe .result")).to_contain_text("P(A): true 0.1, false 0.9")
    expect(tab.page.locator(".tree .layer .node.lit")).to_have_count(3)
