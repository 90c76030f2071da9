"""With no room for temporary files, a command that draws says so."""

import errno
import subprocess
import sys
import tempfile

import pytest

import sample_networks


@pytest.mark.parametrize(
    "command", ["draw trees.yaml -o out.svg", "solve trees.yaml --html out.html"]
)
def test_no_room_for_temporary_files(tsar, tmp_path, monkeypatch, command):
    def full(*arguments, **options):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(tempfile, "TemporaryFile", full)
    # A name that no other test has drawn, since pictures are cached.
    sample = sample_networks.path("orchard").read_text("utf-8").replace("Blight", "Canker")
    (tmp_path / "trees.yaml").write_text(sample, "utf-8")
    code, _, err = tsar(*command.split())
    assert code == 2 and "temporary file" in err and "No space left" in err


def test_no_room_for_the_lesson(tmp_path):
    """In a new process, since this one may have the lesson's pictures already."""
    script = (
        "import sys, tempfile\n"
        "def full(*arguments, **options): raise OSError(28, 'No space left on device')\n"
        "tempfile.TemporaryFile = full\n"
        "from explorer.cli import main; sys.exit(main(['lesson', '-o', sys.argv[1]]))"
    )
    command = [sys.executable, "-c", script, str(tmp_path / "lesson.html")]
    run = subprocess.run(command, capture_output=True, text=True)
    assert run.returncode == 2 and "temporary file" in run.stderr and "Traceback" not in run.stderr
