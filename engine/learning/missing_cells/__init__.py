"""Exact inference over a whole table of cases, whose missing cells are summed out.

Start at `expected_counts`. It sorts the missing cells into independent `gaps`, puts those side by
side in `batches`, and sums each batch out by `bucket_elimination`.
"""
