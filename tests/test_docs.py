"""The examples in the docs and the docstrings, run as they stand."""

import doctest
import importlib
import re
import shlex
from pathlib import Path
from urllib.parse import parse_qsl

import pytest

from engine.cases.observations import parse_observations
from engine.formats import parse_network
from explorer.workspace import Workspace, links, sample_source

ROOT = Path(__file__).parents[1]
PAGES = {path.name: path for path in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]}
WITH_EXAMPLES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for package in ("engine", "explorer")
    for path in sorted((ROOT / package).rglob("*.py"))
    if ">>> " in path.read_text("utf-8")
]


def blocks(page, language):
    return re.findall(f"```{language}\n(.*?)```", PAGES[page].read_text("utf-8"), re.DOTALL)


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "pycon")])
def test_python_prints_what_is_shown(page):
    result = doctest.testfile(str(PAGES[page]), module_relative=False, encoding="utf-8")
    assert result.attempted and not result.failed


@pytest.mark.parametrize("module", WITH_EXAMPLES)
def test_docstrings(module):
    result = doctest.testmod(importlib.import_module(module))
    assert result.attempted and not result.failed


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "console")])
def test_commands_print_the_lines_shown(tsar, page):
    for example in "".join(blocks(page, "console")).split("$ tsar ")[1:]:
        command, *shown = example.splitlines()
        code, out, _ = tsar(*shlex.split(command))
        assert code == 0 and set(shown) <= set(out.splitlines()), command


def test_the_example_files():
    network = parse_network(*blocks("files.md", "yaml")).network
    assert network.cpts["Umbrella"].route == (0, 1, 1)
    observations = parse_observations(*blocks("files.md", "csv"), network)
    assert observations["Umbrella"].to_dict() == {0: "yes", 1: None, 5: "no"}


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\(([^)]+)\)", PAGES[page].read_text("utf-8")):
        if target.startswith("http"):
            query, work = (
                dict(parse_qsl(target.partition("?")[2])),
                Workspace(sample_source("paper")),
            )
            links.follow(work, query)
            assert query.items() <= links.to_query(work).items()
            continue
        name, _, anchor = target.partition("#")
        path = PAGES[page].parent / name
        assert path.is_file()
        if anchor:
            headings = re.findall("^#+ (.*)", path.read_text("utf-8").lower(), re.MULTILINE)
            assert anchor in [re.sub("['`,]", "", each).replace(" ", "-") for each in headings]
