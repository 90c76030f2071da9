"""`split` as people call it: with branches in order, or by the names of their values."""

from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any

from engine.arguments import instance, wrong_type
from engine.trees.nodes import Split, Tree

ELSE = "else"


class NamedSplit(Split):
    """A split whose values are names. The network that takes it knows their positions.

    Until then `route` has, for each branch, the names of its values.
    """

    __slots__ = ()

    @property
    def names(self) -> tuple[tuple[str, ...], ...]:
        return self.route  # type: ignore[return-value]

    def __repr__(self) -> str:
        keys = (", ".join(names) for names in self.names)
        return f"<Split on {self.variable}, with branches for {'; '.join(keys)}>"


def value_name(value: object, argument: str) -> str:
    """A number or a boolean names a value as it is printed, so 0 is "0" and True is "True"."""
    is_numpy_boolean = getattr(value, "dtype", None) == "bool" and getattr(value, "ndim", 1) == 0
    if isinstance(value, str | Real) or is_numpy_boolean:
        return str(value)
    raise wrong_type(value, argument, "text, a number or a boolean")


def split(variable: str, branches: Mapping[Any, Tree] | Iterable[Tree]) -> Split:
    """Makes a tree that splits on `variable`. In a dynamic network, `Rain'` is the previous slice.

    `branches` maps each value to a leaf or a further split. A tuple of values shares one branch,
    and "else" takes the values that are left. The network that is given the tree checks the names.
    A list of branches stands in the order of the variable's declared values.

    >>> from engine import Leaf, Network
    >>> wet = split("Rain", {"none": Leaf((0.1, 0.9)), "else": Leaf((0.9, 0.1))})
    >>> values = {"Rain": ("light", "heavy", "none"), "Wet": (True, False)}
    >>> tree = Network(values, {"Rain": Leaf((0.2, 0.1, 0.7)), "Wet": wet}).cpts["Wet"]
    >>> tree.branches, tree.route
    ((Leaf((0.9, 0.1)), Leaf((0.1, 0.9))), (0, 0, 1))
    """
    instance(variable, str, "variable of a split")
    if isinstance(branches, Mapping):
        groups = (key if isinstance(key, tuple | frozenset) else (key,) for key in branches)
        names: Any = tuple(
            tuple(value_name(value, f"value of {variable}") for value in group) for group in groups
        )
        return NamedSplit(variable, tuple(branches.values()), names)
    if isinstance(branches, str | Split) or not isinstance(branches, Iterable):
        wanted = "a mapping from each value to its tree, or a list of trees"
        raise wrong_type(branches, f"branches of the split on {variable}", wanted)
    each = tuple(branches)
    return Split(variable, each, tuple(range(len(each))))
