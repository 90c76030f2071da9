import numpy as np
import pytest
from playwright.sync_api import expect

import engine
from engine.reversal.arcs import reversible_arcs
from engine.trees import leaf_for
from explorer.viewer.stepper_data import standalone_page
from tests.support.networks import random_network

PAPER = "page=reverse&sample=paper&parent=A&child=O"
LISTED = """(table) => ({
  names: [...table.tHead.rows[1].cells].slice(1, -1).map((cell) => cell.textContent),
  rows: [...table.tBodies[0].rows].map((row) => [
    [...row.cells].slice(1, -1).map((cell) => cell.textContent),
    [...row.lastChild.children].map((number) => number.textContent),
  ]),
})"""


def check_listed_rows(page, network, owner):
    """The script's arithmetic on tables against the engine's on trees. Returns the rows' count."""
    listed = page.locator(".table-rows table").evaluate(LISTED)
    for cells, numbers in listed["rows"]:
        row = {n: network.values(n).index(v) for n, v in zip(listed["names"], cells, strict=True)}
        leaf = leaf_for(network.cpts[owner], row)
        if "0/0" not in numbers:
            assert np.allclose(list(map(float, numbers)), leaf, atol=6e-5, rtol=0), row
    return len({tuple(cells) for cells, _ in listed["rows"]})


def test_a_leaf_marks_its_rows_and_a_row_its_leaf(tab, paper):
    page = tab.visit(f"{PAPER}&step=5").click("Show tables").page
    summary = page.locator(".table-summary")
    expect(summary).to_contain_text("The table has 128 rows; the tree has 13 leaves")
    expect(summary).to_contain_text("0.97 × 0.85 + 0.1 × 0.15 = 0.8395")
    tab.part("New tree of O", "P(O) where D = true").click()
    expect(summary).to_contain_text("The leaf where D = true stands for 64 rows")
    page.locator(".table-rows tbody tr").nth(5).click()
    expect(page.locator(".work .picked title")).to_contain_text("A' = true, C = true")
    expect(page.locator(".table-rows .lit")).to_have_count(8)
    page.keyboard.press("ArrowDown")
    expect(summary).to_contain_text("Row 7,")
    page.get_by_label("Step", exact=True).fill("12")
    expect(summary).to_contain_text("256 rows; the tree has 30 leaves")
    after, rows = engine.reverse(paper, "A", "O").network, 0
    for _ in range(4):
        rows += check_listed_rows(page, after, "A")
        page.get_by_label("Later rows").click(force=True)
    assert rows == 256
    tab.click("Only this leaf's rows")
    expect(page.locator(".table-rows tbody tr")).to_have_count(8)  # B', C' and D' are free
    expect(tab.click("Predict the next step").page.locator(".tables")).to_be_hidden()


@pytest.mark.parametrize("seed", [3, 18])
def test_all_four_tables_of_an_offline_page_agree_with_the_trees(new_tab, tmp_path, seed):
    network = random_network(seed, 4, most_values=3, zeros=0.4)
    reversal = max(
        (engine.reverse(network, *arc) for arc in reversible_arcs(network)),
        key=lambda reversal: reversal.total.rows,
    )
    (path := tmp_path / "steps.html").write_text(standalone_page(reversal), "utf-8")
    page = new_tab(path.as_uri(), offline=True).page
    page.goto(path.as_uri())
    page.get_by_label("Show tables").check()
    for age, trees in (("Old", network), ("New", reversal.network)):
        for name, size in (
            (reversal.parent, reversal.parent_cpt),
            (reversal.child, reversal.child_cpt),
        ):
            page.get_by_role("button", name=f"{age} {name}", exact=True).click()
            rows = size.rows if age == "New" else network.rows(network.parents(name))
            assert check_listed_rows(page, trees, name) == min(rows, 64)


def test_a_large_table_is_listed_a_page_at_a_time(tab, corpus):
    path = corpus / "win95pts.bif"
    tab.visit("page=reverse").upload(path).choose("Arc", "PC2PRT → PrtData").click("Show tables")
    tab.page.get_by_label("Step", exact=True).fill("11")
    expect(tab.page.locator(".pager")).to_contain_text("of 16,384")
    after = engine.reverse(engine.load(path), "PC2PRT", "PrtData").network
    assert check_listed_rows(tab.page, after, "PC2PRT") == 64


def test_a_reversal_opened_from_solve_has_its_tables(tab):
    tab.visit("page=reverse&sample=bakery&view=solve-ask-move-5-reversal").click("Show tables")
    expect(tab.page.locator(".table-summary")).to_contain_text("On tables, every row takes")
