"""Debugging with no data: signs, expectations and their repairs."""

from playwright.sync_api import expect

from tests.support.accessibility import serious_faults
from tests.support.frame import frame_faults
from tests.support.pages import says


def observe(tab, event):
    tab.part("Network", f"Observe {event}").click()
    return tab.settle()


def add_file(tab, path):
    tab.page.locator(".st-key-expectation-file input[type=file]").set_input_files(path)
    return tab


def test_both_of_hearts_mistakes_are_found_and_mended_in_twelve_actions(tab, cases):
    tab.visit("page=network&sample=bayes").upload(cases / "heart.yaml")
    expect(tab.part("Network", "Smoke → CHD").locator(".sign")).to_have_text("±")
    tab.click_arc("Network", "Smoke → CHD")
    says(tab, "where Age = old, Sex = m, P(CHD = yes) is 0.26 at light and 0.04 at heavy.")
    lit = tab.stage("Tree of CHD").locator(".node.numbers.lit")
    expect(lit).to_have_count(1)
    expect(lit).to_contain_text("against the rest")
    tab.click("Expect this everywhere…").click("Add")
    says(tab, "One leaf can mend it: that of CHD where Age = old, Sex = m, Smoke = heavy.")
    assert not frame_faults(tab) and not serious_faults(tab)
    says(tab.click("Apply"), "The expectation holds.")

    observe(tab.click("Network"), "Sex = m").choose("Variable", "Pregnant").click("Expect…")
    says(tab, "It is 0.01.")
    tab.choose("I expect that it", "is 0: it is impossible").click("Add")
    says(tab, "Pregnant where Sex = m: yes 0.01 → 0.")
    says(tab.click("Apply"), "All 2 expectations hold.")
    says(tab.reload(), "All 2 expectations hold.")
    says(tab.click("Undo"), "1 of 2 expectations is broken.")
    assert not tab.complaints


def test_the_exercise_narrows_six_leaves_to_the_planted_one(tab):
    says(tab.visit("page=debug&sample=roads&view=expectations"), "Any one of 6 leaves can mend it")
    tab.click("Network").click_arc("Network", "Speed → Skid")
    tab.click("Expect this everywhere…").click("Add")
    repairs = tab.page.locator(".expectations .repairs button")
    expect(repairs.first).to_contain_text("Tyres = worn, Speed = fast")
    expect(repairs.first).to_contain_text("mends #1 and #4")
    says(tab.click("Apply"), "All 4 expectations hold.")


def test_the_editor_says_what_an_edit_has_broken(tab):
    tab.visit("page=debug&sample=roads&view=edit-the-text")
    says(tab, "1 expectation broken")
    text = tab.page.locator("textarea").first
    text.fill(
        text.input_value().replace("[1.0, 0.0]", "[0.9, 0.1]").replace("[1, 0]", "[0.9, 0.1]")
    )
    text.blur()
    says(tab, "The last change broke this: P(Late = no | Crash = yes) is 0.")
    says(tab.click("1 expectation newly broken"), "that of Late where Crash = yes.")


def test_a_file_of_expectations_is_added_or_its_bad_line_named(tab, cases, tmp_path):
    good = cases / "heart_expectations.yaml"
    (bad := tmp_path / "bad.yaml").write_text(good.read_text().replace("Sex: m", "Sex: x"))
    tab.visit("page=debug&sample=bayes").upload(cases / "heart.yaml")
    tab.click("Build and debug").click("Expectations").click("Add a file of expectations")
    says(add_file(tab, bad), "bad.yaml, line 4: Sex has no value x")
    says(add_file(tab.settle(), good), "3 of 4 expectations are broken.")
    says(tab.settle().click("Remove number 1"), "2 of 3 expectations are broken.")


def test_evidence_fades_an_arc_and_its_effect_is_listed(tab):
    observe(tab.visit("page=network&sample=roads&variable=Skid"), "Rain = none")
    expect(tab.stage("Network").locator(".canvas .edge.vacuous")).to_have_count(2)
    tab.click_arc("Network", "Tyres → Skid")
    says(tab, "Given Rain = none, the tree of Skid does not depend on Tyres.")
    tab.click("What moved Skid?")
    expect(tab.page.locator(".in-view li")).to_have_text(["Rain = none−0.021"])
    expect(tab.set("Signs on arcs", False).page.locator(".canvas .sign")).to_have_count(0)
