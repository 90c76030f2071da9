"""Pure functions from engine values to Graphviz pictures and Plotly charts.

Start at `networks`, `trees` or `charts`. The first two build a `picture`, whose nodes have
`node_labels`, and `layout` renders it. Trees and slices are placed by our own `*_layout` modules.
A picture may have several layouts, of which the browser chooses the one that suits its panel.
"""
