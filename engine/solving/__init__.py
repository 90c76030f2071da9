"""Solving by reversing arcs: the answer to a query, and the best decisions (Shachter, 1986, 1988).

Start at `shachter`, which is the algorithm, and `moves`, which has its five moves on a `diagram`.
`elimination` gives the same answers on tables, with no steps to show. `dynamic` takes models that
run over time, by `backward_induction` or `unrolling`, and `solver` chooses among them all.
"""
