"""Makes the README's pictures from the running app: python -m scripts.capture"""

import io
from pathlib import Path

from PIL import Image

from scripts.driving import Tab, chromium, running_app

FOLDER = Path(__file__).parents[1] / "docs" / "images"
_LINK = "page=reverse&sample=paper&parent=A&child=O"
_STILLS = {
    "debugging": "page=debug&sample=roads&view=expectations",
    "draws": "page=simulate&sample=plant&view=draws",
}
_TICK, _TICKS_PER_STEP, _PAUSE = 90, 7, 1500  # milliseconds, but for the count


def _film(tab: Tab) -> None:
    """The page's clock is stepped by hand, so that slow screenshots lose no motion."""
    page = tab.page
    page.clock.install(time=0)
    tab.visit(_LINK)
    page.wait_for_timeout(2000)
    page.clock.pause_at(3600)
    frames, durations = [], []
    for step in range(int(page.get_by_label("Step", exact=True).get_attribute("max") or 0) + 1):
        if step:
            page.keyboard.press("ArrowRight")
        for _ in range(_TICKS_PER_STEP if step else 1):
            page.clock.run_for(_TICK)
            shot = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
            frames.append(shot.quantize(64, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE))
            durations.append(_TICK)
        durations[-1] = _PAUSE
    frames[0].save(
        FOLDER / "stepper.gif", save_all=True, append_images=frames[1:], duration=durations, loop=0
    )


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    with chromium() as browser, running_app() as address:
        _film(Tab(browser, address))
        tab = Tab(browser, address)
        for name, link in _STILLS.items():
            tab.visit(link).page.screenshot(path=FOLDER / f"{name}.png")


if __name__ == "__main__":
    main()
