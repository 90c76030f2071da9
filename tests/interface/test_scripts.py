"""The browser's scripts, as far as they can be checked without a browser."""

import ast
import re
from functools import cache

import pytest
from streamlit import config

from engine import limits
from explorer import server
from explorer.viewer.bridge.assets import ARC_SHEET, FOLDER, TREE_EDITOR, ModuleError, modules_of
from explorer.viewer.bridge.serving import Scripts
from explorer.viewer.practice import PRACTICE

SCRIPTS = sorted(path.relative_to(FOLDER).as_posix() for path in FOLDER.rglob("*.js"))
HEARERS = ("views", "controls", "viewer", "workspace")


def test_every_script_can_be_joined_to_what_it_imports():
    assert {module.path for module in modules_of(*SCRIPTS)} == set(SCRIPTS)


def test_a_view_has_the_styles_of_the_folders_that_it_uses_and_its_own_last():
    places = [PRACTICE.style.index(rule) for rule in (".viewer {", ".caption {", ".practice {")]
    assert places == sorted(places)
    assert ".desk" not in ARC_SHEET.style and "class Stage" not in ARC_SHEET.script
    assert TREE_EDITOR.script.count("class Stage") == 1 and ".node-card" in TREE_EDITOR.style


def test_the_forms_of_import(tmp_path):
    (tmp_path / "a.js").write_text('import B, {\n  c,\n  d as e,\n} from "./b.js";\nuse(B);')
    (tmp_path / "b.js").write_text(
        "export default class Bee {}\nexport const c = 1;\nexport async function d() {}"
    )
    b, a = modules_of("a.js", folder=tmp_path)
    assert b.exports == {"default": "Bee", "c": "c", "d": "d"} and "export" not in b.body
    assert a.imports == [("b.js", {"default": "B", "c": "c", "d": "e"})] and a.body == "\nuse(B);"


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ('import { absent } from "./b.js";', "a.js imports absent, which b.js lacks"),
        ('import "./a.js";', "a.js → a.js"),
        ('import * as b from "./b.js";', "a.js has `import \\* as b"),
        ('import d3 from "d3";', "relative path"),
        ("export let count = 0;", "a.js has `export let"),
    ],
)
def test_what_cannot_be_joined_is_refused(tmp_path, text, says):
    (tmp_path / "a.js").write_text(text)
    (tmp_path / "b.js").write_text("export const present = 1;")
    with pytest.raises(ModuleError, match=says):
        modules_of("a.js", folder=tmp_path)


def event_keys(script):
    """The outermost keys of each object that is written out in a call that sends an event."""
    for call in re.finditer(r"\b(?:send|tell|speak)(?:\?\.)?\(\{", script):
        depth, outermost = 0, ""
        for letter in script[call.end() :]:
            depth += (letter in "{[(") - (letter in "}])")
            if depth < 0:
                break
            outermost += "" if depth else letter
        yield from re.findall(r"(?:^|,)\s*(\w+)", outermost)


@cache
def keys_looked_up():
    """Each text that the app uses to look something up, to match on, or in a list of names."""
    found = []
    for path in (path for name in HEARERS for path in (FOLDER.parent / name).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            match node:
                case ast.MatchMapping(keys=keys) | ast.For(iter=ast.Tuple(elts=keys)):
                    found += keys
                case ast.comprehension(iter=ast.Tuple(elts=keys)):
                    found += keys
                case ast.Subscript(slice=key, ctx=ast.Load()) | ast.Compare(left=key):
                    found.append(key)
                case ast.Call(func=ast.Attribute(attr="get" | "pop"), args=[key, *_]):
                    found.append(key)
    return {key.value for key in found if isinstance(key, ast.Constant)}


def test_python_looks_for_every_key_of_every_event():
    sent = {
        (key, script)
        for script in SCRIPTS
        for key in event_keys((FOLDER / script).read_text("utf-8"))
    }
    assert {("stepThrough", "desk/desk.js"), ("want", "stepper/stepper.js")} <= sent
    sent.discard(("solved", "practice/practice.js"))  # its only event, so nothing in it matters
    assert [(key, script) for key, script in sent if key not in keys_looked_up()] == []


def ask(app, path, headers=()):
    sent = []

    async def send(message):
        sent.append(message)

    with pytest.raises(StopIteration):  # nothing here waits, so no event loop is needed
        app({"type": "http", "path": path, "headers": list(headers)}, None, send).send(None)
    return sent


def test_a_script_is_served_under_a_name_that_changes_with_its_text():
    async def rest(scope, receive, send):
        await send("not ours")

    scripts = Scripts()
    app = scripts.middleware(rest)
    one, two = (re.search(r"viewer/[\w.]+", scripts.loader("a", text))[0] for text in ("1;", "2;"))
    assert ask(app, f"/{one}")[1]["body"] == b"1;" and ask(app, f"/base/{two}")[1]["body"] == b"2;"
    start, _ = ask(app, f"/{one}", [(b"accept-encoding", b"gzip, br")])
    assert (b"content-encoding", b"gzip") in start["headers"]
    assert ask(app, "/viewer/a.js") == ["not ours"]


def test_the_server_goes_on_without_a_setting_that_streamlit_has_dropped(monkeypatch):
    assert server._known(server.settings()) == server.settings()
    assert server.settings()["server.maxUploadSize"] * 2**20 == limits.MAX_CASES_BYTES
    settings = {"server.headless": True, "runner.dropped": True}
    assert server._known(settings) == {"server.headless": True}
    monkeypatch.delattr(config, "_config_options_template")
    assert server._known(settings) == settings
