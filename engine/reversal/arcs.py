"""Reversing one arc of a network: whether it may be, what it costs, and the result."""

from dataclasses import dataclass, field
from typing import NamedTuple

from engine import limits, words
from engine.arguments import instance, switch
from engine.declaration import in_order
from engine.declared_arcs import dropped_arcs
from engine.display import Displayed
from engine.errors import LimitError, Problem, TsarError
from engine.gc_pause import collector_paused
from engine.graphs import other_path
from engine.network import Measures, Network, with_trees
from engine.notes import Note, Option
from engine.reversal import tsar
from engine.reversal.recording import RecordingBench
from engine.reversal.simplification import simplify_tree
from engine.reversal.steps import Line, Operation, Step
from engine.reversal.working_state import Bench, Outline
from engine.validation import check_extent, too_deep


class Size(NamedTuple):
    leaves: int  # of the new tree
    computed: int  # leaves that took an evaluation of Equation 1 or 2
    rows: int  # of the table that an unstructured reversal would build

    def in_words(self) -> str:
        return f"{words.leaves(self.leaves)}, where tables need {words.count(self.rows, 'row')}"

    @staticmethod
    def total(sizes: "list[Size]") -> "Size":
        return Size(*(sum(column) for column in zip(Size(0, 0, 0), *sizes, strict=True)))


@dataclass(frozen=True)
class Reversal(Displayed):
    parent: str
    child: str
    before: Network = field(repr=False)
    network: Network = field(repr=False)
    parent_cpt: Size
    child_cpt: Size
    simplified: bool = False
    steps: tuple[Step, ...] = field(default=(), repr=False)  # empty unless they were asked for

    @property
    def total(self) -> Size:
        return Size.total([self.parent_cpt, self.child_cpt])

    @property
    def notes(self) -> tuple[str, ...]:
        """On any declared arc that no tree tests, and that had to go since it closed a cycle."""
        return tuple(dropped_arcs(self.before, self.network))

    def __repr__(self) -> str:
        return f"<Reversal of {self.parent} → {self.child}: {self.total.in_words()}>"


def reverse(
    network: Network, parent: str, child: str, *, simplify: bool = False, record: bool = False
) -> Reversal:
    """Reverses the arc `parent` -> `child` on trees, leaving the joint distribution as it was.

    `simplify` then makes the two new trees as small as it can, and `record` keeps every operation
    of section 3.2 in `steps`. In a dynamic network, slice 0 keeps its own arcs.

    Returns a `Reversal`: the new `network`, the sizes `parent_cpt`, `child_cpt` and `total` in
    leaves and in table rows, and `notes` on any unused arc that had to go. Raises `TsarError` if
    the arc joins two slices, touches a decision, or would close a cycle.

    >>> import engine, sample_networks
    >>> paper = engine.load(sample_networks.path("paper"))
    >>> "O" in reverse(paper, "A", "O").network.parents("A")
    True
    """
    instance(network, Network, "network")
    simplify, record = switch(simplify, "simplify option"), switch(record, "record option")
    check_arc(network, instance(parent, str, "parent"), instance(child, str, "child"))
    return reverse_within(
        network, parent, child, limits.MAX_LEAVES, simplify=simplify, record=record
    )


@collector_paused()
def reverse_within(
    network: Network, parent: str, child: str, budget: int, *, simplify: bool, record: bool = False
) -> Reversal:
    """For a legal arc. Raises `LimitError` if the network would pass `budget` leaves."""
    plan = _lay_out(network, parent, child, budget, RecordingBench if record else Bench)
    bench, of_parent, of_child = plan.bench, *plan.measures
    trees = dict(zip((parent, child), tsar.with_probabilities(bench, *plan.outlines), strict=True))
    tested = {*of_parent.tested, *of_child.tested}
    if sum(len(network.values(name)) - 1 for name in tested) > limits.MAX_TREE_DEPTH:
        check_extent(trees)
    initial = network.initial
    if initial is not None:  # slice 0 may have been borrowing the trees that now change
        initial = {name: network.cpts[name] for name in trees} | dict(initial)
    result = with_trees(network, trees, {parent: of_parent, child: of_child}, initial=initial)
    steps = bench.steps() if isinstance(bench, RecordingBench) else ()
    if simplify:
        trees = {name: simplify_tree(result, name) for name in (child, parent)}
        result = with_trees(result, trees)
        for name, tree in trees.items() if record else ():
            steps += (Step(Line.SIMPLIFY, Operation.SIMPLIFY, (), {}, variable=name, tree=tree),)
    parent_cpt, child_cpt = _sizes(network, bench, result.leaves([parent]), result.leaves([child]))
    return Reversal(
        parent=parent,
        child=child,
        before=network,
        network=result,
        parent_cpt=parent_cpt,
        child_cpt=child_cpt,
        simplified=simplify,
        steps=steps,
    )


@collector_paused()
def cost(network: Network, parent: str, child: str) -> Size:
    """The total size of a reversal, found without computing any probability."""
    check_arc(network, parent, child)
    plan = _lay_out(network, parent, child, limits.MAX_LEAVES, Bench)
    of_parent, of_child = plan.measures
    return Size.total([*_sizes(network, plan.bench, of_parent.leaves, of_child.leaves)])


def table_parents(network: Network, parent: str, child: str) -> tuple[str, ...]:
    """The child's parents after an unstructured reversal. The parent has these and the child."""
    return in_order(network, {*network.parents(parent), *network.parents(child)} - {parent})


def reversible_arcs(network: Network) -> list[tuple[str, str]]:
    return [
        (parent, child) for parent, child in network.arcs() if can_reverse(network, parent, child)
    ]


def can_reverse(network: Network, parent: str, child: str) -> bool:
    """For an arc that exists. `check_arc` gives the reason why not."""
    if network.is_previous(parent) or touches_decision(network, parent, child):
        return False
    return not blocking_path(network, parent, child)


def touches_decision(network: Network, parent: str, child: str) -> bool:
    return parent in network.decisions or child in network.decisions


def blocking_path(network: Network, parent: str, child: str) -> tuple[str, ...] | None:
    """A shortest other directed path from parent to child, which reversal would make a cycle."""

    def parents_of(name: str) -> tuple[str, ...]:
        return network.parents(name) if name in network.variables else ()  # a primed name ends it

    return tuple(other_path(parents_of, parent, child)) or None


def check_arc(network: Network, parent: str, child: str) -> None:
    network.require([network.base(parent) if network.dynamic else parent, child])
    arc = f"{parent} -> {child}"
    if parent not in network.parents(child):
        if child in network.parents(network.base(parent)):
            remedy = f"The arc runs {child} -> {network.base(parent)}."
        else:
            remedy = f"Its parents are: {', '.join(network.parents(child)) or 'none'}."
        cause = f"There is no arc {arc}, since the tree of {child} does not test {parent}."
    elif network.is_previous(parent):
        cause = f"The arc {arc} joins two slices, so it cannot be reversed."
        remedy = "Pick an arc within one slice."
    elif touches_decision(network, parent, child):
        if child in network.decisions:
            cause = f"The arc {arc} says what is known when the decision {child} is made, "
        else:
            cause = f"Reversing {arc} would let the decision {parent} read its own outcome, "
        cause += "so it is not reversed."
        remedy = "Pick an arc between two chance variables."
    elif path := blocking_path(network, parent, child):
        cause = f"Reversing {arc} would close a cycle with the path {' -> '.join(path)}."
        remedy = "Reverse an arc of that path first."
    else:
        return
    raise TsarError(Problem(cause, remedy, variable=child))


class _Plan(NamedTuple):
    """The tests of both new trees, the parent's first."""

    bench: Bench
    outlines: tuple[Outline, Outline]
    measures: tuple[Measures, Measures]


def _lay_out(network: Network, parent: str, child: str, budget: int, kind: type[Bench]) -> _Plan:
    room = budget - network.leaves() + network.leaves([parent, child])
    bench = kind(network, parent, child, room)
    try:
        of_child = tsar.new_tree_of_o(bench)
        of_parent = tsar.new_tree_of_a(bench, of_child)
        return _Plan(bench, (of_parent, of_child), bench.measure(of_parent, of_child))
    except RecursionError:
        raise too_deep(parent) from None
    except LimitError:
        cause = f"Reversing {parent} -> {child} passes the limit of {budget:,} leaves."
        remedy = Note("Pick another arc, or integrate with a leaf budget", Option.BUDGET, ".")
        raise LimitError(Problem(cause, remedy, variable=child)) from None


def _sizes(
    network: Network, bench: Bench, parent_leaves: int, child_leaves: int
) -> tuple[Size, Size]:
    rows = network.rows(table_parents(network, bench.a, bench.o))
    values = len(network.values(bench.o))
    return (
        Size(parent_leaves, bench.marked_leaves * values, rows * values),
        Size(child_leaves, bench.marked_leaves, rows),
    )
