"""A sheet as a student uses it, and the app as a lecturer does."""

import csv
import json
import zipfile

from playwright.sync_api import expect

import engine
from benchmarks.homework import smallest_print
from explorer.homework.exercise import Setup
from explorer.homework.kinds import KINDS
from explorer.viewer.homework_files import printed_page
from tests.support.accessibility import serious_faults
from tests.support.frame import frame_faults
from tests.support.homework import sections
from tests.support.pages import says


def fill_in(page, id, worked):
    """In other words than the key's: a decimal comma, and a condition by what it rules out."""
    if isinstance(worked, set):
        for arc in worked:
            page.get_by_label(arc, exact=True).check()
        return
    field = page.locator(f'[name="{id}"]')
    if isinstance(worked, list):
        usable = field.locator("..").locator(".how").inner_text().split(", with")[0]
        names = set(usable.replace(",", " ").split())
        ruled_out = {
            " and ".join(f"{name} = {value}" for name, value in world.items() if name in names)
            for world, holds in worked
            if not holds
        }
        field.fill(f"not ({' or '.join(sorted(ruled_out))})")
    else:
        field.fill(f"{worked:.3f}".replace(".", ","))


def test_a_sheet_is_filled_in_from_a_file_and_gets_the_right_mark(tsar, new_tab, tmp_path):
    assert tsar("homework", "--students", 2, "--seed", 8, "-o", tmp_path)[0] == 0
    sheet = tmp_path / "sheets/homework-student-2.html"
    tab = new_tab(sheet.as_uri(), offline=True)
    page = tab.page
    page.goto(sheet.as_uri())
    for section in sections(sheet.read_text("utf-8")):
        for id, worked in section.answers().items():
            fill_in(page, id, worked)
    expect(page.locator(".response.wrong")).to_have_count(0)
    page.locator('[name="query-posterior"]').fill("about a half")
    page.locator('[name="weight-after"]').fill("99%")
    says(tab, "This cannot be read")
    page.locator('[name="query-posterior"]').fill("")
    page.reload()
    says(tab, "12 of 13 answered")
    assert serious_faults(tab) == []
    with page.expect_download() as saved:
        page.get_by_role("button", name="Save my answers").click()
    saved.value.save_as(file := tmp_path / saved.value.suggested_filename)
    assert file.name == "homework-student-2-answers.json"
    assert tsar("mark", tmp_path, file, "-o", tmp_path / "marks.csv")[0] == 0
    _, row = csv.DictReader((tmp_path / "marks.csv").read_text("utf-8-sig").splitlines())
    assert [id for id, mark in row.items() if mark == "0"] == ["query-posterior", "weight-after"]
    assert (row["student"], row["total"], row["out_of"]) == ("Student 2", "11", "13")
    for printed in (sheet, tmp_path / "solutions.html", *tmp_path.glob("feedback/*")):
        assert smallest_print(new_tab(printed.as_uri()).page, printed) >= 8


def test_a_large_answer_prints_readably_with_its_value_names(new_tab, tmp_path, paper):
    network = engine.integrate(paper).reversals[-1].before
    exercise = KINDS["reversal"].pose(Setup(network, ("D", "O")))
    (path := tmp_path / "large.html").write_text(
        printed_page("D → O", {1: exercise}, True), "utf-8"
    )
    page = new_tab(path.as_uri()).page
    assert smallest_print(page, path) >= 8
    assert page.locator(".entry", has_text="true").count() >= 85


def test_a_lecturer_gets_from_a_class_list_to_marks_in_seven_actions(tab, tmp_path):
    def upload(path):
        page.locator(".st-key-stage input[type=file]").last.set_input_files(path)

    def download(label):
        with page.expect_download() as saved:
            tab.click(label)
        return saved.value.path()

    page = tab.visit("").page
    (tmp_path / "class.csv").write_text("First name,Surname\nAda,Byron\n<b>Bo,Li\nCy,Ng\n")
    tab.click("Set homework")  # 1
    upload(tmp_path / "class.csv")  # 2
    says(tab, "3 students: Ada Byron, <b>Bo Li and Cy Ng.")
    says(tab, "The class list, the seed and the sheets are not kept")
    assert frame_faults(tab.settle()) == []
    tab.click("Make the sheets")  # 3
    homework = download("Download the zip")  # 4
    key = json.loads(zipfile.ZipFile(homework).read("key.json"))["students"]
    with zipfile.ZipFile(tmp_path / "handed.zip", "w") as archive:
        for student, slip in (("Ada Byron", {}), ("<b>Bo Li", {"skip-condition": "never"})):
            saved = {"version": 1, "student": student, "answers": key[student] | slip}
            archive.writestr(f"{student}_1/answers.json", json.dumps(saved))
    tab.click("Mark homework")  # 5
    upload(tmp_path / "handed.zip")  # 6
    says(tab, "2 of 3 students handed in, with a mean mark of 12.5 out of 13.")
    marks = csv.DictReader(download("Marks").read_text("utf-8-sig").splitlines())  # 7
    assert [row["total"] for row in marks] == ["13", "12", "0"]
    expect(page.locator(".sheet tbody tr").first).to_contain_text("7a. A skip condition")
    shown = page.locator(".sheet", has_text="out of 13").locator("td")
    expect(shown).to_have_text(["13", "Ada Byron", "12", "<b>Bo Li", "no file", "Cy Ng"])
    says(tab, "The uploads and the marks are not kept")
    says(tab, "Cy Ng: No file was handed in")
    assert frame_faults(tab) == serious_faults(tab) == []
    assert len(zipfile.ZipFile(download("Feedback")).namelist()) == 3

    # A week later the visit is another, and the zip brings the key back.
    says(tab.reload(), "Upload the homework")
    page.locator(".st-key-stage input[type=file]").first.set_input_files(homework)
    says(tab, "Upload what the students handed in")
    tab.settle()
    upload(tmp_path / "handed.zip")
    says(tab, "2 of 3 students handed in")


def test_a_reload_keeps_the_settings_but_not_the_seed(tab):
    page = tab.visit("page=reverse&view=practice-set").page
    for label, text in (("Title", "Week 3"), ("Or a number of students", "7")):
        page.get_by_label(label, exact=True).fill(text)
        page.keyboard.press("Enter")
        tab.settle()
    page.locator(".st-key-stage-side button", has_text=KINDS["skip"].title).click()
    says(tab, "7 sheets of 12 questions")
    seed = page.get_by_label("Seed", exact=True).input_value()
    assert seed not in tab.settle().page.url
    says(tab.reload(), "7 sheets of 12 questions")
    expect(page.get_by_label("Title", exact=True)).to_have_value("Week 3")
    expect(page.get_by_label("Seed", exact=True)).not_to_have_value(seed)
