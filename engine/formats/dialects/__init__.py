"""Other tools' formats, a module or package for each, imported only when a file needs it.

Start at `uai`, the shortest. `noisy_or`, `table_rows` and `utility_nodes` serve several formats.
"""
