"""How long setting homework takes, how large a sheet is, and how small its print."""

import resource
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Page

from benchmarks.measuring import Figure
from scripts.driving import chromium

_A4_WIDTH, _A4_HEIGHT = 680, 1009  # pixels within the margins
# A page that is too wide is shrunk to fit, and a picture's text is scaled with the picture.
_SMALLEST_POINTS = """() => {
  const texts = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT);
  let least = Infinity;
  while (texts.nextNode()) {
    const { data, parentElement: box } = texts.currentNode;
    if (!data.trim() || !box.checkVisibility()) continue;
    const svg = box.ownerSVGElement;
    const scale = svg ? svg.getBoundingClientRect().width / svg.viewBox.baseVal.width : 1;
    least = Math.min(least, scale * parseFloat(getComputedStyle(box).fontSize));
  }
  return 0.75 * least * Math.min(1, innerWidth / document.documentElement.scrollWidth);
}"""


def smallest_print(page: Page, file: Path) -> float:
    """Returns the size of the smallest text, in points, when the file is printed on A4."""
    page.set_viewport_size({"width": _A4_WIDTH, "height": _A4_HEIGHT})
    page.emulate_media(media="print")
    page.goto(file.as_uri())
    return float(page.evaluate(_SMALLEST_POINTS))


def _seconds_to_set(students: int, folder: Path) -> float:
    """The processor time of the whole command."""

    def used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before, options = used(), ["--students", str(students), "--seed", "1", "-o", str(folder)]
    subprocess.check_output([sys.executable, "-m", "explorer", "homework", *options])
    return used() - before


def measure() -> Iterator[Figure]:
    with TemporaryDirectory() as scratch:
        small, large = Path(scratch, "60"), Path(scratch, "600")
        few, many = _seconds_to_set(60, small), _seconds_to_set(600, large)
        yield Figure("setting every part for 60 students", few, "s", 60)
        yield Figure("for 600, over that for 60", many / few, most=20)
        sheets = sorted(large.glob("sheets/*"))
        largest = max(sheet.stat().st_size for sheet in sheets)
        yield Figure("the largest sheet", largest / 1000, "kB", 300)
        with chromium() as browser:
            page, files = browser.new_page(), [*sheets[:10], small / "solutions.html"]
            smallest = min(smallest_print(page, file) for file in files)
        yield Figure("the smallest text on A4, in sheets and solutions", smallest, "pt", least=8)
