"""With no room for temporary files, a command that draws says so."""

import errno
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
