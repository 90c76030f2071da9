"""Hugin's .net language. Start at `reader`, which takes what `syntax` parses, or at `writer`.

To write, `from_network` plans the nodes, and `in_place_rewrite` changes only their `source_spans`.
"""
