"""The mathematics of TSAR Explorer. These names are the public API; the submodules are not.

file -> network -> reversed network (+ steps) -> sample graphs -> schedule -> simulation
"""

from engine.errors import TsarError
from engine.formats import load, save
from engine.formats.objects import from_pgmpy, from_pyagrum, to_pgmpy, to_pyagrum
from engine.formats.observations import load_observations
from engine.network import Network
from engine.relevance.sample_graphs import sample_graph
from engine.relevance.schedule import schedule
from engine.reversal.arcs import reverse
from engine.reversal.integration import integrate
from engine.simulation.exact import exact
from engine.simulation.generate import generate
from engine.simulation.simulate import simulate
from engine.trees import Leaf, split

__all__ = [
    "Leaf",
    "Network",
    "TsarError",
    "exact",
    "from_pgmpy",
    "from_pyagrum",
    "generate",
    "integrate",
    "load",
    "load_observations",
    "reverse",
    "sample_graph",
    "save",
    "schedule",
    "simulate",
    "split",
    "to_pgmpy",
    "to_pyagrum",
]
