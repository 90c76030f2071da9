"""Stated limits. Past one, work is refused with a `LimitError` before it can exhaust memory."""

MAX_FILE_BYTES = 32 * 2**20  # after gunzip
MAX_TREE_DEPTH = 128  # tests on one path; also bounds nesting in every file format
MAX_TREE_LEAVES = 500_000  # in one tree, counting a shared subtree each time it is used
MAX_TABLE_CELLS = 4_000_000  # in one table that is read, written or built
MAX_TRIAL_SLICES = 2_000_000_000  # trials x slices in one simulation
