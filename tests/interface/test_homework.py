"""Setting and marking homework, by the commands."""

import csv
import io
import json
import re
import zipfile
from html import unescape
from random import Random

import pytest

from engine.errors import TsarError
from explorer.homework import conditions
from explorer.homework.answers import Question, Verdict
from explorer.homework.attempts import Attempt, standing
from explorer.homework.class_list import read_class_list
from explorer.homework.kinds import KINDS
from explorer.homework.setting import set_homework
from explorer.viewer.homework_files import printed_page, sheet_page
from tests.support.homework import agrees, sections

SEED = "736251409"


def shape(tree):
    if not isinstance(tree, tuple):
        return ""
    return f"({','.join(sorted(map(shape, tree[1].values())))})"


def check_against_the_sheet(html, answers):
    worked = {}
    for section in sections(html):
        assert section.drawn == section.names and section.drawn_arcs == len(section.arcs)
        worked |= section.answers()
    assert worked.keys() == answers.keys()
    assert [id for id in worked if not agrees(answers[id], worked[id])] == []


def test_the_key_agrees_with_what_200_sheets_show_and_they_are_unlike_but_equally_hard(
    tsar, tmp_path
):
    assert tsar("homework", "--students", 200, "--seed", SEED, "-o", tmp_path)[0] == 0
    key = json.loads((tmp_path / "key.json").read_bytes())
    assert key["version"] == 1 and len(key["students"]) == 200
    shown, efforts = set(), set()
    files = sorted((tmp_path / "sheets").iterdir())
    for file, (student, answers) in zip(files, key["students"].items(), strict=True):
        html = file.read_text("utf-8")
        assert student in html and SEED not in html and "Answer:" not in html
        assert not any(
            q["why"] in unescape(html) for q in key["sheets"][student]["questions"].values()
        )
        assert file.stat().st_size <= 300_000
        check_against_the_sheet(html, answers)
        parts = sections(html)
        shown.add(repr([(s.statement, s.arcs, s.trees) for s in parts]))
        efforts.add(repr([(len(s.arcs), sorted(map(shape, s.trees.values()))) for s in parts]))
    assert (len(shown), len(efforts)) == (200, 1)


@pytest.mark.parametrize("seed", range(12))
def test_the_key_is_right_for_other_shapes_of_problem(seed):
    made = set_homework(["Ada", "Bo"], seed)
    for sheet in made.sheets:
        answers = {q.id: q.answer for q in made.key.sheets[sheet.student].questions}
        check_against_the_sheet(sheet_page("Week 1", sheet, "stem"), answers)


@pytest.mark.parametrize("part", ["reversal", "query", "decision", "weight"])
def test_the_printed_numbers_give_the_printed_result(part):
    sums = []
    for sheet in set_homework([*"ABCDEFGH"], 3, [part]).sheets:
        for question in sheet.exercises[0].questions:
            plain = question.why.replace("×", "*").replace("−", "-")
            sums += re.findall(r"(?:[=:]|is) ([-\d.(][-\d.()+*/ ]+) ([=≈]) (-?[\d.]*\d)\.$", plain)
    assert len(sums) >= 8
    for worked, sign, result in sums:
        assert eval(worked) == pytest.approx(float(result), rel=1e-12 if sign == "=" else 5e-4)


def test_a_seed_gives_one_set_and_a_late_student_changes_no_other_sheet(tsar, tmp_path):
    def files(folder, *options):
        code, _, error = tsar(
            "homework", "--parts", "skip, weight", "-o", tmp_path / folder, *options
        )
        return {p.name: p.read_bytes() for p in (tmp_path / folder).glob("sheets/*")}, code, error

    first, *_ = files("a", "--students", 3, "--seed", 5)
    assert files("b", "--students", 3, "--seed", 5)[0] == first
    assert files("c", "--students", 3)[0] != files("d", "--students", 3)[0]
    kept, code, error = files("a", "--students", 3, "--seed", 6)
    assert (kept, code) == (first, 2) and "--seed 5" in error
    assert files("a", "--students", 4, "--seed", 5)[0].items() > first.items()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("--students", 0), "from 1 to 2,000 students"),
        (("--students", "none.csv"), "cannot be read"),
        (("--students", 2, "--parts", "wieght"), "Did you mean weight?"),
        (("--students", 2, "--parts", ","), "no parts"),
    ],
)
def test_bad_options_write_nothing(tsar, tmp_path, options, cause):
    code, _, error = tsar("homework", *options, "-o", tmp_path / "set")
    assert code == 2 and cause in error and not (tmp_path / "set").exists()


@pytest.mark.parametrize(
    "text",
    [
        "Ada Byron\nZoë Li\n",
        "name\r\nAda  Byron \r\n\r\nZoë Li\r\n---",
        "Students\nID;First name;Surname;Email address\n1;Ada;Byron;a@x.org\n2;Zoë;Li;z@x.org\n;;;",
        "Student,ID,Section\n    Points Possible,,\nAda Byron,17,A\nZoë Li,18,B\n",
        "Name\tVorname\nByron\tAda\nLi\tZoë\n",
        "17,Ada,Byron,a@x.org\n18,Zoë,Li,z@x.org\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_class_lists_as_people_save_them(text, encoding):
    assert read_class_list(text.encode(encoding), "class.csv").names == ("Ada Byron", "Zoë Li")


def test_namesakes_are_told_apart_and_an_empty_list_is_refused():
    found = read_class_list(b"Name,ID\nBo Li,7\nbo li,8\nAl,\nAl,\n", "class.csv")
    assert found.names == ("Bo Li (7)", "bo li (8)", "Al (1)", "Al (2)")
    assert "told apart" in found.notes[0]
    with pytest.raises(TsarError, match=r"class\.csv.*has 0"):
        read_class_list(b"Name\n", "class.csv")


@pytest.mark.parametrize(
    ("verdict", "answers"),
    [
        ("right", [0.375, "0.38", ",37", "0,375", "3/8", " 3 / 8", "37,5 %", "3.75e-1", "1.5/4"]),
        ("wrong", ["0.3801", 37.5, "-0.375", "8/3", 0]),
        ("blank", ["", " ", None, []]),
        ("unreadable", ["3/0", "about", "0.3.7", "1-0.625", float("nan"), True, {}, "9" * 500]),
    ],
)
def test_numbers(verdict, answers):
    question = Question("q", "", "number", 0.375, "", tolerance=0.005)
    assert [question.judge(answer) for answer in answers] == [verdict] * len(answers)


@pytest.mark.parametrize(
    ("verdict", "answers"),
    [
        ("right", ["b or !c & d", "(B or not C) and (B'=true or D != no).", "¬(¬B ∧ (C ∨ ¬D))"]),
        ("right", ["when B is yes or C = no, D = yes", "B or (B = no and C = no and D)"]),
        ("wrong", ["B", "(B or not C) and D", "always", "never"]),
        ("unreadable", ["B or", "E", "B = maybe", "(B", "B C", "(" * 150 + "B" + ")" * 150, ["B"]]),
    ],
)
def test_conditions(verdict, answers):
    key = "B = yes or (C = no and D = yes)"
    question = Question("q", "", "condition", key, "", names=("B", "C", "D"))
    assert [question.judge(answer) for answer in answers] == [verdict] * len(answers)


def test_every_condition_is_written_as_it_is_read():
    for table in range(256):
        cases = frozenset(case for case in range(8) if table >> case & 1)
        assert conditions.truth_table(conditions.written(cases, "BCD"), "BCD") == cases


def test_a_sheet_warns_of_just_the_conditions_that_marking_cannot_read():
    question, rng = Question("q", "", "condition", "B", "", names=("B", "C")), Random(0)
    tokens = ["B", "C'", "b", "and", "or", "||", "not", "!", "=", "!=", "no", "true", "never", "if"]
    for _ in range(5000):
        text = " ".join(rng.choices(tokens, k=rng.randint(1, 5)))
        readable = question.judge(text) != Verdict.UNREADABLE
        assert bool(re.fullmatch(question.pattern, text, re.IGNORECASE)) == readable, text


def test_wrong_answers_and_show_me_count():
    exercise = KINDS["weight"].numbered(1)
    right = {question.id: question.answer for question in exercise.questions}
    wrong = Attempt(dict.fromkeys(right, "2"))

    def summary(*attempts):
        found = standing(exercise, attempts)
        return found.finished and found.summary

    assert not summary(wrong)
    assert summary(Attempt({}), Attempt(right)) == "Solved, with no slips."
    assert summary(wrong, wrong, Attempt(right)) == "Solved, with 2 slips."
    assert summary(Attempt({}, gives_up=True), Attempt(right)) == "You were shown 2 answers."


@pytest.mark.parametrize("kind", KINDS)
def test_questions_and_solutions_print_apart(kind):
    exercise = KINDS[kind].numbered(3)
    questions, solutions = (unescape(printed_page("T", {3: exercise}, s)) for s in (False, True))
    secrets = [q.why for q in exercise.questions]
    secrets += [block for block in exercise.solution if isinstance(block, str)]
    assert all(q.prompt in questions and q.prompt in solutions for q in exercise.questions)
    assert all(secret in solutions and secret not in questions for secret in secrets)


NAMES = ["Ada", "=SUM(A1)", "../<b>Bo</b>", "Cy", "Di", "李 雷"]


@pytest.fixture
def homework(tsar, tmp_path):
    (tmp_path / "class.csv").write_text("\n".join(["Name", *NAMES]), "utf-8")
    folder = tmp_path / "week"
    options = "--seed", 1, "--parts", "arcs,skip,weight", "-o", folder
    assert tsar("homework", "--students", tmp_path / "class.csv", *options)[0] == 0
    return folder, json.loads((folder / "key.json").read_bytes())["students"]


def saved(student, answers, **more):
    return json.dumps({"version": 1, "student": student, "answers": answers} | more).encode()


def zip_of(files):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, contents in files.items():
            archive.writestr(name, contents)
    return buffer.getvalue()


@pytest.mark.parametrize("packed", [False, True])
def test_every_bad_file_is_reported_and_stops_nothing(tsar, tmp_path, homework, packed):
    folder, key = homework
    ada, formula, markup, cy, _, li = NAMES
    odd = {"weight-before": "<script>\ud800", "weight-after": 2, "skip-condition": ""}
    files = {
        "Ada_1/a.json": saved(ada, key[ada], saved="2026-01-02"),
        "Ada_1/b.json": saved(ada, {}, saved="2026-01-01"),
        "2/answers.json": saved(formula, key[formula]).decode().encode("utf-16"),
        "3/answers.json": saved(markup, key[markup] | odd),
        "4/last-week.json": saved(cy, key[cy], sheet="another"),
        "5/cut.json": saved("Di", key["Di"])[:40],
        "5/deep.json": b"[" * 60_000,
        "5/huge.json": saved("Di", key["Di"], padding=" " * 100_000),
        "5/broken.zip": b"PK\x03\x04 no",
        "5/sheet.html": (folder / "sheets/homework-di.html").read_bytes(),
        "6/own.zip": zip_of({"answers.json": saved(li, key[li]), "__MACOSX/._answers.json": b"\0"}),
        "7/stranger.json": saved("Eve", key[ada]),
        "7/essay.pdf": b"%PDF-1.7\xff",
    }
    handed = tmp_path / ("handed.zip" if packed else "handed")
    if packed:
        handed.write_bytes(zip_of(files))
    for name, contents in () if packed else files.items():
        (handed / name).parent.mkdir(parents=True, exist_ok=True)
        (handed / name).write_bytes(contents)
    code, out, _ = tsar("mark", folder, handed, "-o", tmp_path / "marks.csv", "--json")
    result = json.loads(out)
    assert code == 0
    assert sorted(
        (r["kind"], r["subject"].replace(str(handed), "")) for r in result["reports"]
    ) == [
        *(
            ("damaged", f"/5/{name}")
            for name in ("broken.zip", "cut.json", "deep.json", "huge.json")
        ),
        ("foreign", "/4/last-week.json"),
        ("foreign", "/5/sheet.html"),
        ("foreign", "/7/essay.pdf"),
        ("foreign", "/7/stranger.json"),
        ("missing", "Cy"),
        ("missing", "Di"),
        ("repeated", "Ada"),
        ("unreadable", markup),
    ]
    assert [
        (q["question"], q["right"], q["wrong"], q["blank"]) for q in result["questions"][:3]
    ] == [
        ("weight-before", 3, 1, 0),
        ("weight-after", 3, 1, 0),
        ("skip-condition", 3, 0, 1),
    ]
    head, *rows = csv.reader((tmp_path / "marks.csv").read_text("utf-8-sig").splitlines())
    assert head == ["student", *key[ada], "total", "out_of"]
    assert [row[0] for row in rows] == [ada, f"'{formula}", *NAMES[2:]]
    assert [row[-2] for row in rows] == [*"552005"] and rows[3][1:] == [*[""] * 5, "0", "5"]
    assert rows[2][1:] == [*"1100025"]
    assert len([*folder.glob("sheets/*")]) == len([*folder.glob("feedback/*")]) == len(NAMES)
    feedback = (folder / "feedback/homework-b-bo-b-feedback.html").read_text("utf-8")
    assert "2 of 5" in feedback and key[markup]["skip-condition"] in feedback
    assert "<script" not in feedback
    assert not any("<b>Bo" in page.read_text("utf-8") for page in folder.rglob("*.html"))


def test_wrong_answers_outrank_blanks_and_a_stray_file_is_not_called_damaged(
    tsar, tmp_path, homework
):
    folder, key = homework
    files = {
        "ada.json": saved("Ada", key["Ada"] | {"weight-before": "", "skip-condition": "never"}),
        "cy.json": b"\xef\xbb\xbf" + saved("Cy", key["Cy"] | {"weight-before": ""}) + b"\r\n",
        "index.txt": b"Submissions",
    }

    def printed():
        (handed := tmp_path / "handed.zip").write_bytes(zip_of(files))
        return tsar("mark", folder, handed, "-o", tmp_path / "marks.csv")[1]

    out = printed()
    assert "3.5 out of 5. 1 other file is not from this homework." in out
    assert out.index("skip-condition") < out.index("weight-before") < out.index("weight-after")
    files["di.json"] = b"{"
    assert "out of 5, but 1 file is damaged. 1 other file is not from" in printed()


@pytest.mark.parametrize(
    ("contents", "cause"),
    [("{", "damaged"), ('{"version": 1, "students": 3}', "damaged"), ('{"version": 2}', "later")],
)
def test_a_bad_key_is_refused(tsar, tmp_path, contents, cause):
    (tmp_path / "key.json").write_text(contents)
    code, _, error = tsar("mark", tmp_path, tmp_path, "-o", tmp_path / "marks.csv")
    assert code == 2 and cause in error
