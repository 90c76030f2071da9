"""The context-specific independences that a tree states."""

from collections.abc import Iterator
from typing import NamedTuple

from engine.network import Network
from engine.trees import Context, Path, Split, Tree, narrow, tested


class Independence(NamedTuple):
    path: Path
    context: Context
    of: tuple[str, ...]  # the parents that no longer matter there

    def in_words(self, network: Network, variable: str) -> str:
        *most, last = self.of
        names = f"{', '.join(most)} and {last}" if most else last
        return f"Given {network.describe(self.context)}, {variable} is independent of {names}."


def independences(network: Network, variable: str) -> Iterator[Independence]:
    """Each is given at the shortest context that shows it."""
    pending: list[tuple[Path, Tree, Context, int]] = [((), network.cpts[variable], {}, 0)]
    while pending:
        path, node, context, stated = pending.pop()
        in_play = {*context, *tested(node)}
        idle = tuple(name for name in network.parents(variable) if name not in in_play)
        if len(idle) > stated:
            yield Independence(path, context, idle)
        if isinstance(node, Split):
            for branch in reversed(range(len(node.branches))):
                if (below := narrow(context, node, branch))[node.variable]:
                    pending.append(((*path, branch), node.branches[branch], below, len(idle)))
