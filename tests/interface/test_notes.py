"""Notes are typed: no code reads their words, and each front end names its own options."""

import ast
import copy
import inspect
import json
import pickle
import re
from pathlib import Path

import pytest

import engine
import sample_networks
from engine.errors import TsarError
from engine.notes import ARGUMENTS, Note, Option, kind_of
from engine.solving.no_forgetting import memory_in
from explorer.wording.options import for_app, for_command

ROOT = Path(__file__).parents[2]
MESSAGE = re.compile(r"\b(notes?|cause|remedy|error|problem|message|told|caption|change|hint)\b")
# These read what another library says, which comes with no type.
FOREIGN = {"explorer/cli/application.py", "explorer/cli/explore.py", "engine/formats/native"}


def nodes_in(*packages):
    for path in (path for package in packages for path in (ROOT / package).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            yield path.relative_to(ROOT).as_posix(), node


def is_text(node):
    return isinstance(node, ast.Constant) and isinstance(node.value, str)


def reads_a_message(node):
    match node:
        case ast.Compare(left=words, ops=[ast.In() | ast.NotIn()], comparators=[searched]):
            # A tag looked for among typed values is no search for words.
            is_typed = "kind" in ast.unparse(searched) or isinstance(searched, ast.Tuple)
            return is_text(words) and not is_typed and bool(MESSAGE.search(ast.unparse(searched)))
        case ast.Call(func=ast.Attribute(value=searched, attr="startswith" | "endswith" | "find")):
            return bool(MESSAGE.search(ast.unparse(searched)))
        case ast.Call(func=ast.Attribute(attr="search" | "match" | "sub"), args=[*_, searched]):
            return bool(MESSAGE.search(ast.unparse(searched)))
    return False


@pytest.mark.parametrize(
    "code",
    [
        '"adds the arc" in notes',
        '"= [" in told',
        'work.version.change.startswith("reversing")',
        'hint.startswith("Did")',
        "_REMEDY.sub(named, note)",
    ],
)
def test_the_search_knows_code_that_reads_a_message(code):
    assert reads_a_message(ast.parse(code, mode="eval").body)


def test_no_code_reads_a_message():
    found = [
        f"{path}:{node.lineno}"
        for path, node in nodes_in("engine", "explorer")
        if reads_a_message(node) and not path.startswith(tuple(FOREIGN))
    ]
    assert found == []


def test_the_engine_names_no_flag():
    flag = re.compile(r"(?<![\w<!-])(?<!pip install )--[a-z]{2}")
    said = [(path, node) for path, node in nodes_in("engine") if is_text(node)]
    assert [f"{path}:{node.lineno}" for path, node in said if flag.search(node.value)] == []


def test_each_option_is_named_by_a_real_flag_and_a_real_argument(tsar):
    commands = re.findall(r"^  (\w+)  ", tsar("--help")[1].partition("Commands:")[2], re.MULTILINE)
    helps = " ".join(tsar(command, "--help")[1] for command in commands)
    calls = [call for name in engine.__all__ if callable(call := getattr(engine, name))]
    functions = [call for call in calls if inspect.isfunction(call)]
    arguments = {name for call in functions for name in inspect.signature(call).parameters}
    for option in Option:
        assert for_command(Note(option)).strip(" ()") in re.findall(r"--[\w-]+", helps)
        assert ARGUMENTS[option].strip("`").partition("=")[0] in arguments


def test_a_note_is_a_string_that_keeps_its_kind_and_options_when_copied():
    note = Note("Use ", Note("more trials", Option.TRIALS), ".", kind="slices")
    for same in (note, pickle.loads(pickle.dumps(note)), copy.deepcopy(note)):
        assert same == json.loads(json.dumps(same)) == "Use more trials."
        assert kind_of(same) == "slices" and for_command(same) == "Use more trials (--trials)."
    assert kind_of("Use more trials.") == ""


def test_each_front_end_names_its_own_option(tsar):
    with pytest.raises(TsarError) as refusal:
        engine.solve(engine.load(sample_networks.path("bakery")))
    error = pickle.loads(pickle.dumps(refusal.value))
    assert str(error).endswith("ask about (`query`).")
    assert for_app(error).endswith("ask about.")
    assert tsar("solve", "bakery")[2].endswith("ask about (--query).\n")


def test_remembered_arcs_are_told_by_their_kind():
    coin = engine.Leaf([0.5, 0.5])
    forgetful = engine.Network(
        dict.fromkeys(["Seen", "First", "Second"], ("yes", "no")),
        dict.fromkeys(["Seen", "First", "Second"], coin),
        decisions=("First", "Second"),
        declared_arcs={"First": ("Seen",), "Second": ("First",)},
    )
    assert [kind_of(note) for note in memory_in(forgetful).notes] == ["remembered arcs"]
