"""tsar diff"""

from collections.abc import Collection, Iterator
from dataclasses import asdict
from itertools import islice
from typing import Annotated

import typer

from engine import words
from engine.editing.tree_edits import tree_of
from engine.inspection.changes import Changes, changes
from engine.inspection.comparison import MAX_DIFFERENCES_PER_TREE, compare
from engine.network import Network
from engine.trees import Path, Split, Tree, leaf_count
from explorer.cli import common
from explorer.cli.common import Action, Dynamic, Json, Net, Policy
from explorer.wording import diff_words

_LINES_PER_TREE = 80
_TREES = "In place of the table, show each changed tree twice, with * at what differs."


def diff(
    first: Net,
    second: Net,
    trees: Annotated[bool, typer.Option("--trees", help=_TREES)] = False,
    action: Action = None,
    dynamic: Dynamic = False,
    policy: Policy = None,
    json: Json = False,
) -> None:
    """Say what changed between two networks, and whether the joint distribution did."""
    one, other = (common.read_beside(net, action, dynamic, policy) for net in (first, second))
    result, changed = compare(one, other), changes(one, other)
    said = list(diff_words.sentences(changed))
    if json:
        differences = [
            difference._asdict() | {"context": common.named(one, difference.context)}
            for difference in result.differences
        ]
        in_words = [sentence._asdict() for sentence in said]
        common.print_json(asdict(result) | {"differences": differences, "changes": in_words})
        return
    for line in (*result.mismatches, *(sentence.text for sentence in said)):
        print(line)
    if trees:
        _print_trees(changed)
    elif result.differences:
        common.print_table(diff_words.HEADINGS, diff_words.rows(one, result))
        for name in result.cut_short:
            print(f"Only the first {MAX_DIFFERENCES_PER_TREE} differences of {name} are listed.")
    print(result.verdict)


def _print_trees(changed: Changes) -> None:
    for change in changed.trees:
        sides = []
        for network, lit in zip((changed.first, changed.second), change.lit, strict=True):
            tree = tree_of(network, change.name, change.initial)
            lines = list(islice(_outline(network, tree, (), lit), _LINES_PER_TREE + 1))
            sides.append(
                "\n".join(lines[:_LINES_PER_TREE] + ["…" for _ in lines[_LINES_PER_TREE:]])
            )
        title = diff_words.title(changed, change)
        print()
        common.print_table([f"first {title}", f"second {title}"], [sides])


def _outline(
    network: Network, node: Tree, path: Path, lit: Collection[Path], label: str = ""
) -> Iterator[str]:
    """A line per branch. A subtree without a difference is only counted."""
    start = ("* " if path in lit else "  ") + "  " * (len(path) - 1) + label
    if not isinstance(node, Split):
        yield start + diff_words.leaf(node)
    elif path in lit:
        yield f"{start}a split on {node.variable}, with {words.leaves(leaf_count(node))}"
    elif path and lit and not any(leaf[: len(path)] == path for leaf in lit):
        yield f"{start}{words.leaves(leaf_count(node))}, the same"
    else:
        if path:
            yield start
        for branch, below in enumerate(node.branches):
            test = network.describe({node.variable: frozenset(node.values_of(branch))})
            yield from _outline(network, below, (*path, branch), lit, f"{test}: ")
