"""SPUDD and Symbolic Perseus: decision problems whose CPTs are already trees.

In an expression, `(SAMEx)` is 1 where x keeps its value, `(xyes)` is 1 where the next x is `yes`,
and a branch that is left out is 0. `[+ …]`, `[* …]`, `[- …]` and `[$ …]` are the sum, product,
difference and quotient. `[# x' …]` is normalised over x', and `[! …]` over all states.

A reward's term that reads the next state is replaced by its expected value. Sums stay sums, and
terms that read the same variables under different actions become one reward.

`init` may be any joint belief. It becomes one tree per variable by the chain rule, through a table
where that is small, and otherwise by summing variables out of the trees.
"""
