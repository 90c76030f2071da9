"""A network under construction. Readers fill it, and it reports all their errors at once."""

from collections.abc import Sequence
from dataclasses import replace
from math import inf
from typing import Any

from engine import words
from engine.declaration import Original
from engine.errors import MAX_PROBLEMS, Problem, TsarError, suggestion
from engine.formats.names import with_owners
from engine.formats.reading import LEFT_OUT, Reading
from engine.names import Matcher
from engine.network import Network
from engine.trees import Leaf, Tree, subtree, walk
from engine.validation import SUM_TOLERANCE, describe_place

__all__ = ["RESCALE_TOLERANCE", "Draft", "Reading"]

RESCALE_TOLERANCE = 0.02 + 1e-12


class Draft:
    def __init__(self) -> None:
        self.variables: dict[str, tuple[str, ...]] = {}
        self.cpts: dict[str, Tree] = {}
        self.initial: dict[str, Tree] | None = None
        self.details: dict[str, Any] = {}  # the other fields of `Network`
        self.notes: list[Problem] = []
        self.lines: dict[tuple[str, str], int] = {}  # by (section, variable)
        self._passed_over: dict[str, list[str]] = {}
        self._left_in_file: dict[str, list[str]] = {}
        self._problems: list[Problem] = []
        self._refused: set[str] = set()
        self._node_lines: dict[int, tuple[int, Tree]] = {}
        self._rescaled: dict[int, tuple[str, Leaf]] = {}
        self._declared_parents: dict[str, tuple[str, ...]] = {}
        self._matchers: dict[str, Matcher] = {}
        self._names = Matcher(())

    def error(self, line: int | None, cause: str, remedy: str = "") -> None:
        self._problems.append(Problem(cause, remedy, line=line))
        if len(self._problems) >= MAX_PROBLEMS:
            raise TsarError(*self._problems, f"Reading stopped after {MAX_PROBLEMS} errors.")

    @property
    def error_count(self) -> int:
        return len(self._problems)

    def raise_errors(self) -> None:
        if self._problems:
            raise TsarError(*sorted(self._problems, key=lambda p: p.line or inf))

    def refuse(self, line: int | None, name: str, kind: str, remedy: str = "") -> None:
        self._refused.add(name)
        remedy = remedy or "Only discrete nodes can be read: discretise it in its own tool."
        self.error(line, f"{name} is {'an' if kind[0] in 'aeio' else 'a'} {kind} node.", remedy)

    def note(self, line: int | None, cause: str, remedy: str = "") -> None:
        self.notes.append(Problem(cause, remedy, line=line))

    def pass_over(self, what: str, owner: str = "") -> None:
        """Names something that the file has and the network does not keep. One note lists all."""
        self._passed_over.setdefault(what, []).extend([owner] if owner else [])

    def leave_in_file(self, what: str, owner: str = "") -> None:
        """The same for what changes no answer, such as colours. It is named only on saving."""
        self._left_in_file.setdefault(what, []).extend([owner] if owner else [])

    def keep_original(self, kind: str, text: str = "") -> None:
        """Call it last. With `text`, saving in this format changes the text, and so keeps all."""
        if text or self._left_in_file:
            self.details["original"] = Original(kind, text, tuple(with_owners(self._left_in_file)))

    def comment(self, name: str | None, text: str, value: str | None = None) -> None:
        """Adds to the note of a node or of one of its values. With None, to the description."""
        text = "\n".join(map(_printable, text.splitlines())).strip()
        if not text:
            return
        if name is None:
            held, key = self.details, "description"
        elif value is None:
            held, key = self.details.setdefault("notes", {}), name
        else:
            held, key = self.details.setdefault("value_notes", {}).setdefault(name, {}), value
        held[key] = f"{held[key]}\n{text}" if held.get(key) else text

    def finding(self, line: int, name: str, seen: str | Sequence[float], t: int = 0) -> None:
        """A saved finding: a value, or a likelihood for each. One that does not fit is noted."""
        values = self.variables.get(name, ())
        kept: str | tuple[float, ...] | None = None
        if isinstance(seen, str):
            found = Matcher(values).find(seen)
            kept = None if found is None else values[found]
        elif len(seen) == len(values) and any(seen) and all(0 <= w < inf for w in seen):
            possible = [value for value, weight in zip(values, seen, strict=True) if weight]
            kept = possible[0] if len(possible) == 1 else tuple(map(float, seen))
        if kept is None:
            self.note(line, f"The saved finding of {name} does not fit it, and is left out.")
        else:
            self.details.setdefault("saved_evidence", {}).setdefault(name, {})[t] = kept

    def declare(self, line: int, name: str, values: Sequence[str]) -> None:
        if name in self.variables:
            self.error(line, f"{name} is declared twice.", "Remove or rename one.")
        self.variables[name] = tuple(values)
        self.lines["declaration", name] = line

    def lookup(self, text: str) -> str | None:
        if text in self.variables:
            return text
        if len(self._names.names) != len(self.variables):
            self._names = Matcher(self.variables)
        found = self._names.find(text)
        return None if found is None else self._names.names[found]

    def variable(self, line: int, text: str, place: str) -> str | None:
        """The declared variable that `text` means. If there is none, that is reported."""
        name = self.lookup(text)
        if name is None and text not in self._refused:
            self.error(line, f"Unknown variable {text} {place}.", suggestion(text, self.variables))
        return name

    def value(self, line: int, variable: str, text: str, place: str) -> int | None:
        """The position of the value that `text` means. If there is none, that is reported."""
        if variable not in self._matchers:
            self._matchers[variable] = Matcher(self.variables[variable])
        found = self._matchers[variable].find(text)
        if found is None:
            remedy = suggestion(text, self.variables[variable])
            self.error(line, f"{variable} has no value {text} ({place}).", remedy)
        return found

    def stand_in(self, variable: str) -> Leaf:
        """Takes the place of a part that is already reported, so that reading can go on."""
        size = len(self.variables[variable])
        return Leaf(1 / size for _ in range(size))

    def leaf(self, line: int, numbers: Sequence[float]) -> Leaf:
        leaf, repair = Leaf(numbers), ""
        if -SUM_TOLERANCE <= (least := min(leaf, default=0)) < 0:
            leaf = Leaf(max(p, 0.0) for p in leaf)
            repair = f"held the rounding error {words.figure(least)}, which was taken as 0"
        if SUM_TOLERANCE < abs((total := sum(leaf)) - 1) <= RESCALE_TOLERANCE:
            leaf = Leaf(p / total for p in leaf)
            repair = f"summed to {total:.6g}, and was rescaled"
        if repair:
            self._rescaled[id(leaf)] = repair, leaf
        self.place(line, leaf)
        return leaf

    def place(self, line: int, node: Tree) -> Tree:
        self._node_lines[id(node)] = line, node  # holding the node keeps its id its own
        return node

    def finish(self, **extras: Any) -> Reading:
        problems = list(self._problems)
        try:
            network = Network(self.variables, self.cpts, self.initial, **self.details)
        except TsarError as error:
            if self.variables or not problems:
                problems += map(self._with_line, error.problems)
            raise type(error)(*sorted(problems, key=lambda p: p.line or inf)) from None
        self.raise_errors()
        return Reading(
            network,
            notes=(*self.notes, *self._passed_over_notes(), *self._rescaling_notes(network)),
            declared_parents=self._declared_parents,
            **extras,
        )

    def _passed_over_notes(self) -> list[Problem]:
        parts = with_owners(self._passed_over)
        cause = f"These parts of the file are left out: {'; '.join(parts)}."
        return [Problem(cause, kind=LEFT_OUT)] if parts else []

    def _with_line(self, problem: Problem) -> Problem:
        name = problem.variable or ""
        line = self.lines.get((problem.kind, name)) or self.lines.get(("cpts", name))
        tree = (problem.initial and (self.initial or {}).get(name)) or self.cpts.get(name)
        if tree is not None and problem.path is not None:
            line, _ = self._node_lines.get(id(subtree(tree, problem.path)), (line, None))
        return replace(problem, line=line or self.lines.get(("declaration", name)))

    def _rescaling_notes(self, network: Network) -> list[Problem]:
        notes: list[Problem] = []
        for initial, trees in ((False, network.cpts), (True, network.initial or {})):
            for variable, tree in trees.items() if self._rescaled else ():
                for path, node, context in walk(tree):
                    if id(node) not in self._rescaled:
                        continue
                    place = describe_place(network, variable, initial, context)
                    cause = f"{place}: the leaf {self._rescaled[id(node)][0]}."
                    note = Problem(
                        cause, variable=variable, path=path, initial=initial, kind="rescaled"
                    )
                    notes.append(self._with_line(note))
        return notes


def _printable(line: str) -> str:
    if line.isprintable():
        return line.rstrip()
    return "".join(c if c.isprintable() else " " * c.isspace() for c in line).rstrip()
