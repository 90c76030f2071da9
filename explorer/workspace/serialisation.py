"""Networks, trees, tables and files as JSON values, and back.

What comes back has been in a browser, so its shape is checked before anything is built from it.
"""

import base64
import gzip
import zlib
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any, cast

import pandas as pd

from engine import limits
from engine.network import Network
from engine.trees import Leaf, Split, Tree, Unreachable
from explorer.workspace.codec import Codec, DamageError

NUMBER = (int, float)
_NODE_SHAPE = ([NUMBER], {"unreachable": [NUMBER]}, {"test": str, "to": [int], "route": [int]})
_TABLE_SHAPE = {"slices": [int], "columns": {str: [(str, NUMBER, None)]}}


def checked(value: Any, shape: Any, what: str) -> Any:
    if not fits(value, shape):
        raise DamageError(f"{what} is not in the form that was written")
    return value


def fits(value: Any, shape: Any) -> bool:
    """A shape is a type, None, (either, or), [each item], {str: each value} or {key: its value}."""
    if isinstance(shape, tuple):
        return any(fits(value, option) for option in shape)
    if isinstance(shape, list):
        return isinstance(value, list) and all(fits(item, shape[0]) for item in value)
    if not isinstance(shape, dict):
        return value is None if shape is None else isinstance(value, shape)
    if not isinstance(value, dict):
        return False
    if str in shape:
        return all(fits(item, shape[str]) for item in value.values())
    return all(fits(value.get(key), each) for key, each in shape.items())


def pack_tree(tree: Tree) -> list[Any]:
    """Its distinct nodes, each after its branches, so that shared subtrees stay shared."""
    nodes: list[Any] = []
    places: dict[int, int] = {}

    def add(node: Tree) -> int:
        if id(node) not in places:
            if isinstance(node, Split):
                branches = [add(branch) for branch in node.branches]
                route = [int(branch) for branch in node.route]
                nodes.append({"test": node.variable, "to": branches, "route": route})
            else:
                numbers = [float(p) for p in node]
                nodes.append({"unreachable": numbers} if isinstance(node, Unreachable) else numbers)
            places[id(node)] = len(nodes) - 1
        return places[id(node)]

    add(tree)
    return nodes


def unpack_tree(nodes: Any) -> Tree:
    built: list[Tree] = []
    for node in checked(nodes, [_NODE_SHAPE], "a tree"):
        if isinstance(node, list):
            built.append(Leaf(node))
        elif fits(node, _NODE_SHAPE[1]):
            built.append(Unreachable(node["unreachable"]))
        elif node["to"] and all(0 <= place < len(built) for place in node["to"]):
            branches = tuple(built[place] for place in node["to"])
            built.append(Split(node["test"], branches, tuple(node["route"])))
        else:
            raise DamageError("a test in a tree has lost its branches")
    if not built:
        raise DamageError("a tree is empty")
    return built[-1]


def pack_network(network: Network, key_of: Callable[[Tree], str]) -> dict[str, Any]:
    """Trees are named by key, so that an edit stores only the one that it changed."""
    outline: dict[str, Any] = Codec(key_of=key_of).encode(network)
    return outline | {"original": None}  # the text of the file, which the document holds already


def unpack_network(outline: Any, tree_at: Callable[[str], Tree]) -> Network:
    return cast(Network, Codec(tree_at=tree_at).decode(outline, Network, "a network"))


def pack_table(table: pd.DataFrame) -> dict[str, Any]:
    cells = table.astype(object).where(table.notna(), None)
    columns = {str(name): column.tolist() for name, column in cells.items()}
    return {"slices": [int(t) for t in table.index], "columns": columns}


def unpack_table(packed: Any) -> pd.DataFrame:
    checked(packed, _TABLE_SHAPE, "a table of observations")
    slices: list[int] = packed["slices"]
    columns: Mapping[str, list[Any]] = packed["columns"]
    in_step = all(len(cells) == len(slices) for cells in columns.values())
    if not in_step or len(set(slices)) < len(slices) or not all(0 <= t < 2**31 for t in slices):
        raise DamageError("the observations do not match their slices")
    return pd.DataFrame(columns, index=pd.Index(slices, dtype=int, name="t"), dtype=object)


def pack_file(data: bytes) -> str:
    return base64.b64encode(data and gzip.compress(data, compresslevel=1, mtime=0)).decode()


def unpack_file(text: str) -> bytes:
    with suppress(ValueError, zlib.error):
        unzipper = zlib.decompressobj(wbits=31)
        data = unzipper.decompress(base64.b64decode(text), limits.MAX_FILE_BYTES + 1)
        if unzipper.eof or not text:
            return data
    raise DamageError("its file cannot be unpacked")
