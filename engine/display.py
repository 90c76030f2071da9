"""How a result shows itself in a notebook: it hands itself to the explorer, which draws it.

This is the engine's only import of the explorer. It happens when a notebook asks, never on loading,
and the layer check names it as its one exception.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from types import ModuleType


def _displays() -> "ModuleType":
    from explorer.notebook import displays

    return displays


def as_html(result: object) -> str:
    return str(_displays().as_html(result))


class Displayed:
    """A result that a notebook shows as sentences, pictures and tables."""

    def _repr_html_(self) -> str:
        return as_html(self)


class Charted(Displayed):
    """A result that has charts too, each of which is an output of its own in a notebook."""

    def _ipython_display_(self) -> None:
        _displays().show(self)
