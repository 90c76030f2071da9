"""Reversal and sample graphs, on a network or its file. None of them needs NumPy or pandas."""

from engine.entry.paths import taking_path
from engine.relevance import sample_graphs
from engine.reversal import arcs, integration

integrate = taking_path(integration.integrate)
reverse = taking_path(arcs.reverse)
sample_graph = taking_path(sample_graphs.sample_graph)
