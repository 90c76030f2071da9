"""Tree-structured arc reversal (TSAR) and evidence integration: section 3 of the paper.

Start at `tsar`, the algorithm, which acts on a `working_state`; `recording` also keeps its `steps`.
`arcs` reverses one arc of a network, and `integration` all those into the sensors.
`equations`, `inherited_arcs` and `leaf_reasons` say why the result is right, as values to show,
and `printed_numbers` rounds the numbers of an equation.
"""
