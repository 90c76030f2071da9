"""The arguments of `Network` as people give them, turned into the types that it keeps."""

import warnings
from collections.abc import Callable, Iterable, Mapping
from numbers import Real
from typing import Any, cast

from engine import words
from engine.arguments import instance, wrong_type
from engine.declaration import Declaration, Original
from engine.errors import Problem, TsarError, suggestion
from engine.expectations import Expectation
from engine.names import PRIME, Matcher, fold
from engine.trees import Leaf, Split, Tree, grouped_split
from engine.trees.by_name import ELSE, NamedSplit, value_name
from engine.validation.trees import too_deep

_NAME_LISTS = ("sensors", "interest", "reversal_order", "decisions", "once", "terminal")
_TREES = ("cpts", "initial", "rewards", "initial_rewards")
Converter = Callable[[Any, str], Any]  # from a value, and its name in an error


def converted(network: Declaration) -> dict[str, Any]:
    """The fields that are not yet as a network keeps them. A wrong type raises a `TsarError`."""
    variables = _each(_values)(network.variables, "variables")
    trees = _each(_Trees(variables).tree)
    converters: dict[str, Converter] = {
        **dict.fromkeys(_TREES, trees),
        **dict.fromkeys(_NAME_LISTS, _names(variables)),
        **dict.fromkeys(("name", "description"), _text),
        **dict.fromkeys(("notes", "labels", "criteria"), _each(_text)),
        **dict.fromkeys(("declared_arcs", "initial_arcs"), _each(_names(variables))),
        "rates": _each(lambda rate, _: rate),
        "positions": _each(_sequence),
        "value_notes": _each(_each(_text, value_name)),
        "saved_evidence": _each(_each(_finding, lambda t, _: t)),
        "expectations": lambda given, what: tuple(
            instance(each, Expectation, "expectation") for each in _sequence(given, what)
        ),
    }
    if network.initial is None:
        del converters["initial"]
    if network.original is not None:
        instance(network.original, Original, "original")
    if not isinstance(network.observed_from, Real):
        raise wrong_type(network.observed_from, "observed_from", "0 or 1")
    fields = {"variables": variables}
    for key, convert in converters.items():
        given = getattr(network, key)
        # An inherited field that needs no change must keep its mark: see `inherited_fields`.
        if (kept := convert(given, key)) is not given:
            fields[key] = kept
    return fields


def _text(given: object, what: str) -> str:
    if given is None or isinstance(given, str):
        return given or ""
    raise wrong_type(given, what, "text")


def _name(given: object, what: str) -> str:
    if isinstance(given, str):
        return given
    raise wrong_type(given, what, "a name, as text")


def _sequence(given: object, what: str) -> tuple[Any, ...]:
    if not isinstance(given, Iterable) or getattr(given, "ndim", 1) != 1:
        raise wrong_type(given, what, "a list")
    return given if isinstance(given, tuple) else tuple(given)


def _values(given: object, what: str) -> tuple[str, ...]:
    return tuple(value_name(value, what) for value in _sequence(given, what))


def _finding(given: object, what: str) -> str | tuple[Any, ...]:
    is_soft = isinstance(given, Iterable) and not isinstance(given, str)
    return _sequence(given, what) if is_soft else value_name(given, what)


def _names(variables: Mapping[str, object]) -> Converter:
    """One name stands for a list of one, unless it only strings variables of one letter."""

    def convert(given: object, what: str) -> tuple[str, ...]:
        if isinstance(given, str) and (given in variables or not set(given) <= set(variables)):
            return (given,)
        names = _sequence(given, what)
        for name in names:
            _name(name, f"name under {what}")
        return names

    return convert


def _each(convert: Converter, convert_key: Converter = _name) -> Converter:
    """Converts a mapping entry by entry, and returns the same one if nothing changes."""

    def convert_all(given: Any, what: str) -> Any:
        if not hasattr(given, "items"):
            if not isinstance(given, list | tuple) or not all(map(_is_pair, given)):
                raise wrong_type(given, what, "a mapping, such as a dict")
            given = dict(given)
        entries, changed = {}, not isinstance(given, Mapping)
        for key, value in given.items():
            name = convert_key(key, f"name under {what}")
            try:
                entries[name] = convert(value, f"entry for {key} under {what}")
            except RecursionError:  # only trees nest
                raise too_deep(name) from None
            changed |= name is not key or entries[name] is not value
        return entries if changed else given

    return convert_all


def _is_pair(entry: object) -> bool:
    return isinstance(entry, list | tuple) and len(entry) == 2 and isinstance(entry[0], str)


class _Trees:
    """Gives each branch that is named its place. A subtree that is shared stays shared."""

    def __init__(self, variables: Mapping[str, tuple[str, ...]]) -> None:
        self._variables = variables
        self._done: dict[int, tuple[object, Tree]] = {}  # with the original, to keep its id taken

    def tree(self, node: object, what: str) -> Tree:
        if isinstance(node, Leaf):
            return node
        if id(node) not in self._done:
            self._done[id(node)] = node, self._converted(node, what)
        return self._done[id(node)][1]

    def _converted(self, node: object, what: str) -> Tree:
        if isinstance(node, Split):
            branches = tuple([self.tree(branch, what) for branch in node.branches])
            if isinstance(node, NamedSplit):
                return self._placed(node, branches, what)
            same = all(new is old for new, old in zip(branches, node.branches, strict=True))
            return node if same else node._replace(branches=branches)
        if isinstance(node, list | tuple) or getattr(node, "ndim", 0) == 1:
            return Leaf(_sequence(node, what))
        return cast(Tree, node)  # validation refuses it, and says where in the tree it stands

    def _placed(self, node: NamedSplit, branches: tuple[Tree, ...], what: str) -> Split:
        def fault(cause: str, remedy: str) -> TsarError:
            return TsarError(Problem(f"In the {what}: {cause}", remedy))

        name = node.variable
        variable = name if name in self._variables else name.removesuffix(PRIME)
        if variable not in self._variables:
            raise fault(f"unknown variable {name}.", suggestion(variable, self._variables))
        values = self._variables[variable]
        matcher = Matcher(values)
        branch_of: dict[int | None, int] = {}  # None is `else`
        for branch, texts in enumerate(node.names):
            for text in texts:
                value = matcher.find(text)
                if value is None and fold(text) != ELSE:
                    raise fault(f"{variable} has no value {text[:60]}.", suggestion(text, values))
                if value in branch_of:
                    raise fault(f"the split on {name} has two branches for {text}.", "Keep one.")
                branch_of[value] = branch
        left = [value for value in range(len(values)) if value not in branch_of]
        if left and None not in branch_of:
            missing = words.some([values[value] for value in left], 12)
            raise fault(f"the split on {name} has no branch for {missing}.", "Add one, or an else.")
        if not left and None in branch_of:
            note = f"In the {what}: no value of {name} is left for the else, so it was left out."
            warnings.warn(note, stacklevel=2)
        groups: dict[int, list[int]] = {}
        for value in range(len(values)):
            groups.setdefault(branch_of[value if value in branch_of else None], []).append(value)
        return grouped_split(name, ((own, branches[branch]) for branch, own in groups.items()))
