"""Reads and writes network files.

Start at `files`. It decodes the `text`, and `catalogue` picks the format: ours is `native`, and
other tools' are `dialects`. A reader fills a `draft` or a `table_draft`, which collects its errors.
A writer of tables starts from `table_writer`, and `omissions` lists what the file cannot hold.
"""

from engine.formats.draft import Reading
from engine.formats.files import (
    NetworkOrPath,
    dump_network,
    left_out,
    load,
    open_network,
    parse_network,
    read_network,
    reading_of,
    save,
    write_network,
)

__all__ = [
    "NetworkOrPath",
    "Reading",
    "dump_network",
    "left_out",
    "load",
    "open_network",
    "parse_network",
    "read_network",
    "reading_of",
    "save",
    "write_network",
]
