"""The mathematics of TSAR Explorer. These names are the public API; the submodules are not.

Start at `network`, whose CPTs are `trees`. `formats` reads one, `reversal` reverses its arcs,
`relevance` finds what can be skipped, and `simulation` samples it. `inference` and `solving` give
exact answers, `inspection` debugs a network, and `learning` fits it to `cases`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from engine.cases.observations import load_observations
    from engine.entry.debugging import check, diff, log_likelihood, sensitivity
    from engine.entry.estimates import compare, evaluate, exact, generate, schedule, simulate
    from engine.entry.learning import fit, prune
    from engine.entry.online_filter import OnlineFilter
    from engine.entry.prediction import predict
    from engine.entry.reversing import integrate, reverse, sample_graph
    from engine.entry.solving import solve
    from engine.errors import TsarError
    from engine.formats import load, save
    from engine.formats.pyagrum_pgmpy import from_pgmpy, from_pyagrum, to_pgmpy, to_pyagrum
    from engine.network import Network
    from engine.trees import Leaf, split

__version__ = "0.2.0"

__all__ = [
    "Leaf",
    "Network",
    "OnlineFilter",
    "TsarError",
    "check",
    "compare",
    "diff",
    "evaluate",
    "exact",
    "fit",
    "from_pgmpy",
    "from_pyagrum",
    "generate",
    "integrate",
    "load",
    "load_observations",
    "log_likelihood",
    "predict",
    "prune",
    "reverse",
    "sample_graph",
    "save",
    "schedule",
    "sensitivity",
    "simulate",
    "solve",
    "split",
    "to_pgmpy",
    "to_pyagrum",
]

# Each name is imported on first use, so that reading a file does not wait for pandas.
_HOMES = {
    "TsarError": "engine.errors",
    "load": "engine.formats",
    "save": "engine.formats",
    "from_pgmpy": "engine.formats.pyagrum_pgmpy",
    "from_pyagrum": "engine.formats.pyagrum_pgmpy",
    "to_pgmpy": "engine.formats.pyagrum_pgmpy",
    "to_pyagrum": "engine.formats.pyagrum_pgmpy",
    "load_observations": "engine.cases.observations",
    "Network": "engine.network",
    "sample_graph": "engine.entry.reversing",
    "schedule": "engine.entry.estimates",
    "reverse": "engine.entry.reversing",
    "integrate": "engine.entry.reversing",
    "compare": "engine.entry.estimates",
    "evaluate": "engine.entry.estimates",
    "exact": "engine.entry.estimates",
    "generate": "engine.entry.estimates",
    "simulate": "engine.entry.estimates",
    "check": "engine.entry.debugging",
    "log_likelihood": "engine.entry.debugging",
    "sensitivity": "engine.entry.debugging",
    "diff": "engine.entry.debugging",
    "prune": "engine.entry.learning",
    "fit": "engine.entry.learning",
    "OnlineFilter": "engine.entry.online_filter",
    "predict": "engine.entry.prediction",
    "solve": "engine.entry.solving",
    "Leaf": "engine.trees",
    "split": "engine.trees",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'engine' has no attribute {name!r}")
        globals()[name] = getattr(import_module(_HOMES[name]), name)
        return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
