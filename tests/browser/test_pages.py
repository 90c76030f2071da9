import re

import pytest
from playwright.sync_api import expect

from explorer.views.tour import STOPS


def says(tab, text):
    expect(tab.page.locator("body")).to_contain_text(text)


def test_a_walk_through_the_five_pages_on_the_papers_example(tab):
    tab.visit()
    tab.part("Network", "O: ").click()
    says(tab, "16 rows for 6 leaves")
    tab.settle().part("Tree of O", "P(O) where D = true").click()
    expect(tab.page.locator(".sheet tr.lit")).to_have_count(8)
    tab.click_arc("Network", "A → O").click("Step through its reversal").at_frame("steps:0")
    says(
        tab.click("Integrate evidence"),
        "233 leaves in all, 210 computed, where tables would take 864",
    )
    tab.page.get_by_role("button", name="Step through").nth(3).click()
    tab.settle().at_frame("steps:0").page.keyboard.press("End")
    says(tab, "108 leaves, where tables would have 192 rows")
    tab.settle().click("Network").click("Reverse an arc").at_frame("steps:12")
    tab.click("Sample graphs").click("3 Conditions").choose("Variable", "F")
    says(tab, "(E = false and D = true) or (E = false and D = false and C = false)")
    says(tab.click("4 Schedule"), "Draw F, unless")
    says(tab.click("Simulate"), "The estimates are the same")
    expect(tab.page.locator(".js-plotly-plot")).to_have_count(4)
    says(tab.click("The paper's experiment").click("Run the paper's experiment"), "F is drawn 35.")


def test_a_blocked_arc_looks_different_and_lights_its_path(tab):
    tab.visit("sample=diagnosis")
    expect(tab.part("Network", "Battery → Lights")).to_have_class(re.compile("blocked"))
    tab.part("Network", "Battery → Lights").press("Enter")
    says(tab, "Battery -> Starter -> Lights")
    lit = tab.settle().stage("Network").locator(".edge.lit title").all_text_contents()
    assert sorted(tip.split(" can")[0] for tip in lit) == ["Battery → Starter", "Starter → Lights"]


def test_arcs_are_shaded_by_cost(tab):
    tab.visit().click("Shade arcs by cost")
    arc = tab.part("Network", "A → O costs 43 leaves as trees, 384 rows")
    expect(arc).to_have_class(re.compile("pays"))


def test_a_graph_pans_zooms_fits_folds_and_goes_full_screen(tab):
    stage, page = tab.visit().stage("Tree of A"), tab.page
    node = tab.part("Tree of A", "The test of B'")
    start = node.bounding_box()
    stage.get_by_label("Zoom in").click()
    zoomed = node.bounding_box()
    assert zoomed["width"] == pytest.approx(1.3 * start["width"], rel=0.02)
    page.mouse.move(600, 650)
    page.mouse.down()
    page.mouse.move(650, 650, steps=3)
    page.mouse.up()
    assert node.bounding_box()["x"] == pytest.approx(zoomed["x"] + 50, abs=1)
    stage.get_by_label("Fit").click()
    assert node.bounding_box() == pytest.approx(start, abs=1)
    node.click()
    expect(stage.locator(".layer .folded")).to_contain_text("4 leaves")
    stage.get_by_label("Full screen").click()
    expect(page.locator(".stage:fullscreen")).to_have_count(1)


@pytest.mark.parametrize("query", ["", "page=reverse&parent=A&child=O&step=3"])
def test_a_graph_downloads_in_each_format(tab, query):
    tab.visit(query)
    for kind, mark in {
        "SVG": b"<svg",
        "PNG": b"\x89PNG",
        "PDF": b"%PDF",
        "DOT": b"digraph",
    }.items():
        with tab.page.expect_download() as download:
            tab.page.locator(".stage summary").first.click()
            tab.click(kind)
        assert mark in download.value.path().read_bytes()[:400]


def test_tabs_share_nothing_and_pages_lose_nothing(new_tab):
    one, other = new_tab().visit("page=reverse&parent=A&child=O"), new_tab().visit("page=integrate")
    one.click("Apply").choose("Arc", "C → O").at_frame("steps:0").page.keyboard.press("End")
    one.at_frame("steps:12").settle()
    says(one.click("Integrate evidence").click("Auto"), "3 reversals")
    one.click("Network").click("Reverse an arc").at_frame("steps:12")
    link = one.page.url
    says(one.click("Integrate evidence"), "orders tried")
    says(other.click("Network").click("Integrate evidence"), "4 reversals")
    says(new_tab().visit(link.partition("?")[2]).at_frame("steps:12"), "34 leaves")


def test_the_back_button_goes_back(tab):
    tab.visit("page=reverse&parent=A&child=O&step=4").click("Simulate").page.go_back()
    tab.at_frame("steps:4")


def test_the_back_button_undoes_a_step(tab):
    tab.visit("page=reverse&parent=A&child=O&step=4").at_frame("steps:4")
    tab.page.keyboard.press("ArrowRight")
    tab.page.wait_for_url("**step=5*")
    tab.page.wait_for_timeout(1200)
    tab.page.go_back()
    tab.at_frame("steps:4")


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


def test_every_stop_of_the_tour_opens_its_view(tab):
    tab.visit("page=tour").click("1. Two nodes")
    for stop in STOPS:
        says(tab, stop.text)
        expect(tab.page).to_have_url(re.compile(f"page={stop.page}&sample={stop.query['sample']}"))
        assert not tab.page.get_by_role("alert").count()
        tab.click("End the tour" if stop is STOPS[-1] else "Next stop")


def test_what_if(tab):
    tab.visit("page=sample-graphs&view=what-if&variable=F")
    row = tab.page.locator(".sheet tr", has=tab.page.get_by_role("cell", name="F", exact=True))
    expect(row).to_contain_text("reads it when E = true")
    tab.page.locator(".st-key-if-E").get_by_role("combobox").click()
    tab.page.get_by_role("option", name="false").click()
    expect(row).to_contain_text("not needed")
    assert tab.settle().page.locator(".layer .edge.bypass").count()


def test_savings_the_microscope_and_the_four_methods(tab):
    says(tab.visit("page=simulate&view=savings"), "The estimates are the same")
    with tab.page.expect_download() as download:
        tab.click("CSV")
    assert download.value.path().read_text("utf-8-sig").splitlines()[1] == '"none",680.0'
    tab.click("One trial")
    tab.page.locator(".barlayer .trace").first.locator(".point").nth(3).hover(force=True)
    expect(tab.page.locator(".hoverlayer")).to_contain_text("Nothing reads it when E = false")
    expect(tab.click("On track").page.locator(".js-plotly-plot")).to_have_count(7)


def test_observations_are_generated_uploaded_and_typed(tab, tmp_path):
    page = tab.visit("page=simulate&view=observations").click("Generate from the model").page
    says(tab, "The hidden truth")
    (path := tmp_path / "o.csv").write_text("t;o\n1;TRUE\n", "utf-16")
    page.locator(".st-key-observation-file input[type=file]").set_input_files(path)
    expect(page.locator("body")).not_to_contain_text("The hidden truth")
    grid = tab.settle().page.get_by_test_id("stDataFrame").bounding_box()
    page.mouse.dblclick(grid["x"] + 200, grid["y"] + 50, delay=50)
    page.get_by_role("option", name="false").click()
    says(tab.settle().click("Draws"), "With 2 observations")


def test_a_long_run_shows_progress_and_stops(tab):
    trials = tab.visit("page=simulate").page.get_by_label("Trials", exact=True)
    trials.fill("9000000")
    trials.press("Enter")
    tab.page.get_by_role("button", name="Run", exact=True).click()
    expect(tab.page.get_by_role("progressbar")).to_be_visible()
    tab.page.get_by_role("button", name="Stop", exact=True).last.click()
    says(tab, "Stopped.")
