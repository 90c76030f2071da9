"""A draft for the formats that hold tables, which it turns into trees."""

from collections.abc import Mapping, Sequence
from math import prod
from typing import Any

import numpy as np

from engine import limits
from engine.errors import LimitError, Problem
from engine.formats.arcs import declared_arcs
from engine.formats.draft import RESCALE_TOLERANCE, Draft, Reading
from engine.formats.native.policy import NO_POLICY, assume_random
from engine.names import number
from engine.tables import Table
from engine.tree_induction import from_table
from engine.trees import Leaf, Split, Tree, leaf_count, renamed
from engine.validation import SUM_TOLERANCE, too_many_leaves
from engine.words import some

_MAX_PARENTS = 62  # NumPy arrays have at most 64 axes
_MAX_COORDINATE = 1e8

Head = tuple[str, tuple[str, ...]]  # a variable or reward, and its parents


class TableDraft(Draft):
    """A reward's table is like a variable's, with one number in each row."""

    def __init__(self) -> None:
        super().__init__()
        self.decisions: dict[str, None] = {}  # a set that keeps its order
        self.arcs: dict[str, tuple[str, ...]] = {}  # every declared parent, by node
        self.rewards: dict[str, Tree | None] = {}
        self.labels: dict[str, str] = {}
        self.positions: dict[str, tuple[float, float]] = {}
        self._cells = self.leaves = 0

    def declare_counted(self, line: int, name: str, size: str, values: Sequence[str]) -> None:
        """For formats that say how many values there are, and then list them."""
        if number(size) != len(values):
            cause = f"{name} declares {size} values, but lists {len(values)}."
            self.error(line, cause, "Make the two agree.")
        self.declare(line, name, values)

    def declare_node(self, line: int, name: str, kind: str, values: Sequence[str]) -> None:
        """A "utility" becomes a reward, and a "decision" a decision. Any other kind is chance."""
        if kind != "utility":
            self.declare(line, name, values)
        elif name in self.rewards:
            self.error(line, f"{name} is declared twice.", "Remove or rename one.")
        else:
            self.rewards[name] = None
            self.lines["rewards", name] = line
        if kind == "decision":
            self.decisions[name] = None

    def show(self, name: str, label: str = "", corners: Sequence[str] = ()) -> None:
        """How the file draws a node: `corners` is x and y, or those of two opposite corners."""
        label = "".join(filter(str.isprintable, " ".join(label.split())))
        if label and label != name:
            self.labels[name] = label[: limits.MAX_NAME_LENGTH]
        found = [n for n in map(number, corners) if n is not None and abs(n) < _MAX_COORDINATE]
        if len(found) == len(corners) in (2, 4):
            self.positions[name] = (found[0] + found[-2]) / 2, (found[1] + found[-1]) / 2

    def parents(self, line: int, child: str, parents: Sequence[str]) -> tuple[str, ...] | None:
        """None means that one was reported, and so the table must be passed over."""
        found = [self.variable(line, name, f"among the parents of {child}") for name in parents]
        names = tuple(name for name in found if name is not None)
        return names if len(names) == len(found) else None

    def inform(self, line: int, node: str, parents: Sequence[str]) -> None:
        """Declares arcs into a decision, or into any other node beside those of its table."""
        found = self.parents(line, node, parents) or ()
        self.arcs[node] = tuple(dict.fromkeys((*self.arcs.get(node, ()), *found)))

    def claim(self, line: int, child: str) -> str | None:
        """Begins the one table or tree of a variable or reward."""
        name = child if child in self.rewards else self.variable(line, child, "has a table")
        if name is None:
            return None
        if name in self.cpts or self.rewards.get(name) is not None:
            self.error(line, f"{name} has two tables.", "Remove one.")
            return None
        self.keep(name, self.blank(name))
        self.lines["rewards" if name in self.rewards else "cpts", name] = line
        return name

    def family(self, line: int, child: str, parents: Sequence[str]) -> Head | None:
        """Checks the head of a table. None means that it was reported and must be passed over."""
        name, names = self.claim(line, child), self.parents(line, child, parents)
        if name is None or names is None or not self.has_room(line, name, names):
            return None
        self.inform(line, name, names)
        return name, names

    def has_room(self, line: int, name: str, parents: Sequence[str]) -> bool:
        """Counts a table against the limit, before it is built."""
        if len({name, *parents}) <= len(parents):
            self.error(line, f"The table of {name} names a variable twice.", "Remove one.")
            return False
        cells = prod(self.shape(name, parents))
        self._cells += cells
        if cells and (self._cells > limits.MAX_TABLE_CELLS or len(parents) > _MAX_PARENTS):
            cause = f"With the table of {name}, the file passes the limit of "
            cause += f"{limits.MAX_TABLE_CELLS:,} table cells or {_MAX_PARENTS} parents."
            raise LimitError(Problem(cause, "Write it as a tree, in YAML.", line=line))
        return cells > 0

    def shape(self, name: str, parents: Sequence[str]) -> list[int]:
        width = 1 if name in self.rewards else len(self.variables[name])
        return [*(len(self.variables[parent]) for parent in parents), width]

    def blank(self, name: str) -> Leaf:
        """The leaf that says nothing: an even distribution, or no reward."""
        return Leaf((0.0,)) if name in self.rewards else self.stand_in(name)

    def fits(self, line: int, variable: str, count: int, expected: int) -> bool:
        if count != expected:
            cause = f"The table of {variable} has {count} numbers here, where it needs {expected}."
            self.error(line, cause, "Check its parents and their values.")
        return count == expected

    def shaped(self, line: int, head: Head, numbers: Sequence[float]) -> Table | None:
        """A table whose first parent changes slowest, and whose own values change fastest."""
        shape = self.shape(*head)
        if not self.fits(line, head[0], len(numbers), prod(shape)):
            return None
        return np.array(numbers, float).reshape(shape)

    def flat_table(
        self, line: int, child: str, parents: Sequence[str], numbers: Sequence[float]
    ) -> None:
        head = self.family(line, child, parents)
        if head and (table := self.shaped(line, head, numbers)) is not None:
            self.table(line, *head, table)

    def outcomes(self, line: int, head: Head, chosen: Sequence[int]) -> None:
        """A deterministic variable, from the value that it takes in each row, or -1 for none."""
        shape = self.shape(*head)
        if self.fits(line, head[0], len(chosen), prod(shape[:-1])):
            table = np.equal.outer(chosen, range(shape[-1])).astype(float)
            self.table(line, *head, self.evened(line, head[0], table.reshape(shape)))

    def evened(self, line: int, name: str, table: Table) -> Table:
        """For formats that leave a row at zero where its parents' values cannot occur."""
        empty = ~table.any(axis=-1, keepdims=True)
        if name in self.rewards or not empty.any():
            return table
        self.note(line, f"The table of {name} has rows with no probabilities, taken as uniform.")
        return np.where(empty, 1 / table.shape[-1], table)

    def table(
        self,
        line: int,
        name: str,
        parents: tuple[str, ...],
        table: Table,
        row_lines: Mapping[tuple[int, ...], int] | None = None,
    ) -> None:
        if name not in self.rewards:
            self._declared_parents[name] = parents
        self.arcs[name] = tuple(dict.fromkeys((*parents, *self.arcs.get(name, ()))))
        self.keep(name, self.tree(line, name, parents, table, row_lines))

    def keep(self, name: str, tree: Tree) -> None:
        if name in self.rewards:
            self.rewards[name] = tree
        else:
            self.cpts[name] = tree

    def copy(self, name: str, to: str, names: Mapping[str, str]) -> None:
        """Gives `to` the tree of `name`, testing the variables that `names` leads to."""
        tree = self.rewards.get(name) or self.cpts[name]
        self.count(to, leaf_count(tree))
        self.keep(to, renamed(tree, names))
        self.arcs[to] = tuple(names.get(parent, parent) for parent in self.arcs.get(name, ()))
        if name in self._declared_parents:
            self._declared_parents[to] = tuple(
                names.get(p, p) for p in self._declared_parents[name]
            )

    def count(self, name: str, leaves: int) -> None:
        self.leaves += leaves
        if self.leaves > limits.MAX_FILE_LEAVES:
            raise too_many_leaves(name, limits.MAX_FILE_LEAVES)

    def tree(
        self,
        line: int,
        name: str,
        parents: tuple[str, ...],
        table: Table,
        row_lines: Mapping[tuple[int, ...], int] | None = None,
    ) -> Tree:
        tree = from_table(name, parents, table)
        self.count(name, leaf_count(tree))
        index = dict.fromkeys(parents, 0)

        def checked(node: Tree) -> Tree:
            if not isinstance(node, Split):
                return self.leaf((row_lines or {}).get(tuple(index.values()), line), node)
            branches = []
            for branch, below in enumerate(node.branches):
                index[node.variable] = node.route.index(branch)
                branches.append(checked(below))
            index[node.variable] = 0
            return node._replace(branches=tuple(branches))

        needs_no_repair = is_sound(table, SUM_TOLERANCE) and table.min() >= 0
        return tree if name in self.rewards or needs_no_repair else checked(tree)

    def finish(self, **extras: Any) -> Reading:
        for name in [name for name, tree in self.rewards.items() if tree is None]:
            self.error(self.lines["rewards", name], f"{name} has no table.", "Give it one.")
        # What a decision is allowed to know is observed, and so a sensor.
        rewards = {name: tree for name, tree in self.rewards.items() if tree is not None}
        arcs = declared_arcs(self.arcs, self.cpts | rewards, self.decisions, self.notes)
        seen = {parent for name in self.decisions for parent in arcs[name]}
        self.details |= {
            "declared_arcs": arcs,
            "sensors": tuple(n for n in self.variables if n in seen and n not in self.decisions),
            "decisions": tuple(self.decisions),
            "rewards": rewards,
            "labels": self.labels,
            # Programs that do not draw put every node in one place.
            "positions": self.positions if len(set(self.positions.values())) > 1 else {},
        }
        undecided = [name for name in self.decisions if name not in self.cpts]
        assume_random(self)
        for name in undecided:
            if known := arcs[name]:
                cause = f"The file lets a policy for {name} test {some(known, 12)}."
                self.notes.append(Problem(cause, kind=NO_POLICY))
        return super().finish(**extras)


def is_sound(table: Table, tolerance: float = RESCALE_TOLERANCE) -> bool:
    """Whether every row is a distribution, but for rounding."""
    with np.errstate(all="ignore"):
        worst_sum = np.abs(table.sum(axis=-1) - 1).max()
    return bool(table.min() >= -SUM_TOLERANCE and worst_sum <= tolerance)
