"""What a problem is made of: what is given, what is asked, and the solution."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from engine.network import Network
from engine.relevance.sample_graphs import SampleGraph
from engine.trees import Path, Tree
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
        return repr((self.statement, self.arcs, self.trees, [q.prompt for q in self.questions]))
