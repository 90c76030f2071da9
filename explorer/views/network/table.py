"""A tree written out as its table, a page of rows at a time."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from engine import words
from engine.network import Network
from engine.trees import Path, Tree, context_at, leaf_count, leaf_for, path_for, tested
from explorer.drawing.short_names import Names
from explorer.drawing.text_fitting import chance, decimals_for

_MOST_ROWS, _FEWEST_ROWS, _MOST_CELLS = 100, 10, 2000  # on a page


@dataclass(frozen=True)
class Table:
    network: Network
    name: str  # of a variable or a reward

    @property
    def is_reward(self) -> bool:
        return self.name in self.network.rewards

    @property
    def tree(self) -> Tree:
        return (self.network.rewards if self.is_reward else self.network.cpts)[self.name]

    @cached_property
    def parents(self) -> tuple[str, ...]:
        """In the order that the tree tests them, which keeps the rows of a leaf together."""
        return tested(self.tree)

    @cached_property
    def rows(self) -> int:
        return self.network.rows(self.parents)

    @cached_property
    def page_size(self) -> int:
        columns = len(self.parents) + (1 if self.is_reward else len(self.network.values(self.name)))
        return min(_MOST_ROWS, max(_FEWEST_ROWS, _MOST_CELLS // columns // 10 * 10))

    def values_in(self, row: int) -> dict[str, int]:
        """The last parent changes fastest."""
        values = {}
        for parent in reversed(self.parents):
            row, values[parent] = divmod(row, len(self.network.values(parent)))
        return values

    def path_of(self, row: int) -> Path:
        return path_for(self.tree, self.values_in(row))

    def first_row_of(self, path: Path) -> int:
        context, row = context_at(self.tree, path), 0
        for parent in self.parents:
            row = row * len(self.network.values(parent)) + min(context.get(parent) or [0])
        return row

    def page(self, row: int, picked: Path | None) -> dict[str, Any]:
        """The page that holds `row`, for sheets.js. Row numbers may be too large for a script."""
        first = row - row % self.page_size
        numbers = range(first, min(first + self.page_size, self.rows))
        contexts = [self.values_in(number) for number in numbers]
        leaves = [leaf_for(self.tree, context) for context in contexts]
        decimals = decimals_for((p for leaf in leaves for p in leaf), range(2, 6), 4)
        names = Names(self.network)
        values: Mapping[str, list[str]] = {parent: names.values(parent) for parent in self.parents}
        size = f"{words.count(self.rows, 'row')} for {words.leaves(leaf_count(self.tree))}"
        return {
            "name": self.name,
            "size": size,
            "parents": [[names.short(parent), parent] for parent in self.parents],
            "values": ["reward"]
            if self.is_reward
            else [f"P({v})" for v in names.values(self.name)],
            "rows": [
                {
                    "parents": [values[parent][context[parent]] for parent in self.parents],
                    "numbers": [
                        [words.figure(p, 6), 0]
                        if self.is_reward
                        else [chance(p, decimals), round(p, 2)]
                        for p in leaf
                    ],
                    "lit": path_for(self.tree, context) == picked,
                }
                for context, leaf in zip(contexts, leaves, strict=True)
            ],
            "first": str(first),
            "total": str(self.rows),
            "pageSize": self.page_size,
        }
