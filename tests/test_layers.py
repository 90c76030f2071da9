"""The layer check that CI runs holds, and can fail."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
CHECK = "import sys, importlinter.cli as c; sys.exit(c.lint_imports(no_cache=True))"


@pytest.mark.parametrize(
    ("module", "line"),
    [
        ("engine/trees/__init__.py", ""),
        ("engine/validation/trees.py", "import engine.network"),
        ("engine/simulation/__init__.py", "import engine.formats"),
        ("engine/study.py", "import explorer.cache"),
        ("engine/display.py", "import explorer.cache"),
        ("engine/network.py", "import explorer.notebook.displays"),
        ("explorer/controls/__init__.py", "import explorer.views.network"),
    ],
)
def test_an_import_that_points_upward_fails_the_check(tmp_path, module, line):
    for package in ("engine", "explorer", "sample_networks"):
        shutil.copytree(ROOT / package, tmp_path / package, ignore=shutil.ignore_patterns("*.pyc"))
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    with (tmp_path / module).open("a") as file:
        file.write(f"{line}\n")
    check = subprocess.run([sys.executable, "-c", CHECK], cwd=tmp_path, capture_output=True)
    assert check.returncode == (1 if line else 0), check.stdout.decode()
    assert line.removeprefix("import ").encode() in check.stdout
