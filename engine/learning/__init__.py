"""Finding small trees: pruning those of a network, and fitting them to cases.

Pruning starts at `pruning`. It weighs CPT rows by their `context_probabilities`, lists the
`smaller_trees` of each, and reports the `most_changed_leaves`.

Fitting starts at `fitting` and ends in a `fit_result`. `em` fits the numbers, from the counts that
`missing_cells/` expects, and `trees_from_counts` chooses the splits.

Both grow trees by `tree_growing`, over the table rows of `families`, for the `chosen_variables`.
"""
