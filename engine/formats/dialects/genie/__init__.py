"""GeNIe's .xdsl files. Start at `reader` or `writer`.

To write, `from_network` plans the nodes, and `in_place_rewrite` changes the original file, or an
empty one.
"""
