"""Pure functions from engine values to Graphviz graphs and Plotly figures."""
