"""What a problem is made of: what is given, what is asked, and the solution."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from engine.network import Network
from engine.relevance.sample_graphs import SampleGraph
from engine.trees import Leaf, Path, Tree, walk
from explorer.homework.answers import Question


@dataclass(frozen=True)
class Setup:
    """A network, and what a problem is about in it."""

    network: Network
    about: tuple[str, ...]  # such as the two ends of an arc
    values: Mapping[str, int] = field(default_factory=dict)  # those that were seen or drawn


class ShownTree(NamedTuple):
    owner: str  # a variable or a reward
    tree: Tree
    title: str
    remarks: Mapping[Path, str] = {}  # how a leaf was worked out


# A paragraph, trees side by side, or a picture.
Block: TypeAlias = str | list[ShownTree] | SampleGraph


@dataclass(frozen=True)
class Exercise:
    """A student sees all but the `solution`, and each question's `answer` and `why`."""

    title: str
    statement: str
    network: Network
    arcs: tuple[tuple[str, str], ...]
    trees: tuple[ShownTree, ...]
    questions: tuple[Question, ...]
    solution: tuple[Block, ...] = ()

    @property
    def given(self) -> str:
        """Equal for two problems exactly if a student could not tell them apart."""
        trees = [(shown.owner, spelled_out(shown.tree)) for shown in self.trees]
        return repr((self.statement, self.arcs, trees, [q.prompt for q in self.questions]))


def spelled_out(tree: Tree) -> str:
    """Every split and number, which a tree's own `repr` may leave out."""
    nodes = (node for _, node, _ in walk(tree))
    return repr([tuple(n) if isinstance(n, Leaf) else (n.variable, n.route) for n in nodes])
