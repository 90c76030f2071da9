"""The example notebook runs from top to bottom in a real kernel."""

import re
from pathlib import Path

import nbformat
from nbclient import NotebookClient

ROOT = Path(__file__).parents[1]
PLOTLY = "application/vnd.plotly.v1+json"


def test_the_notebook_runs_and_its_results_show_themselves(tmp_path, monkeypatch):
    notebook = nbformat.read(ROOT / "examples" / "bottling_line.ipynb", as_version=4)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs or cell.execution_count for cell in cells)
    for cell in cells:
        cell.source = cell.source.replace("seconds=3", "seconds=0.1")
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path))  # so that python3 is this Python
    monkeypatch.setenv("PLOTLY_RENDERER", "plotly_mimetype")
    NotebookClient(notebook, timeout=600, startup_timeout=300).execute(cwd=str(tmp_path))

    def shown(words, kind):
        [cell] = [cell for cell in cells if words in cell.source]
        return [out.data[kind] for out in cell.outputs if kind in out.get("data", ())]

    for words in ("engine.fit(", 'cpts["Capper"]', "engine.reverse("):
        assert "<svg" in shown(words, "text/html")[0]
    assert ">waiting<" in shown('cpts["Capper"]', "text/html")[0]
    assert shown("stepper(engine", "text/html")[0].startswith("<iframe")
    assert "Times sooner" in shown("engine.compare(", "text/html")[0]
    assert [len(shown(w, PLOTLY)) for w in ("engine.compare(", "engine.simulate(")] == [1, 2]
    assert "40 slices" in shown("engine.OnlineFilter(", "text/html")[0]
    assert int(re.fullmatch(r"(\d+) of 40\n", cells[-1].outputs[0].text)[1]) >= 34
