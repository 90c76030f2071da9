"""Exact inference over a whole table of cases, whose missing cells are summed out.

Start at `expected_counts`. It sorts the missing cells into independent `gaps`, puts those side by
side in `batches`, and sums each batch out by `bucket_elimination`, a slice at a time. The
`large_gaps` go through the passes of `engine.inference` instead. Fitting asks it for counts;
checking and predicting ask for each row's `likelihood` and `row_posteriors`, and checking stays
within a `work_limit`.
"""
