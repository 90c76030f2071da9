"""Turns algorithms into frames to step through, with their questions. No Streamlit.

Start at `walkthrough`, the interface. `reversal` implements it with `frames`, which `replay` makes
from the engine's recorded steps. `quiz` and `practice` ask about those same steps. `leaf_cards`
explains a leaf, with `equation_data`. `integration` and `solving` step through longer algorithms.
`problems` makes up small networks to practise on.
"""
