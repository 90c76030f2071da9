"""Checks that a network is valid. Every fault is reported, with its variable and its tree path.

Start here. `trees`, `arcs`, `timing` and `sections` each check one part of the network.
Before them, `as_given` converts the arguments and checks their types.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from numbers import Integral

from engine import limits
from engine.declaration import Declaration, in_order
from engine.errors import MAX_PROBLEMS, Problem, TsarError, suggestion
from engine.expectations import Expectation
from engine.graphs import cycle_in
from engine.names import PRIME
from engine.trees import tested
from engine.validation.arcs import arc_problems
from engine.validation.sections import criteria_problems, evidence_problems, name_fault
from engine.validation.timing import timing_problems
from engine.validation.trees import (
    SUM_TOLERANCE,
    check_extent,
    describe_place,
    probability_fault,
    reward_fault,
    too_deep,
    too_many_leaves,
    tree_problems,
    within,
)

__all__ = [
    "SUM_TOLERANCE",
    "check_extent",
    "describe_place",
    "too_deep",
    "too_many_leaves",
    "validate",
]


def validate(network: Declaration) -> None:
    problems = [*_declaration_problems(network)]
    for initial, trees in ((False, network.cpts), (True, network.initial or {})):
        check_extent(trees)
        for variable, tree in trees.items():
            if variable in network.variables:
                leaf_fault = partial(probability_fault, size=len(network.variables[variable]))
                problems += tree_problems(network, variable, tree, initial, leaf_fault)
    problems += _slice_problems(network)
    problems += _reward_problems(network)
    problems += _setting_problems(network)
    problems += timing_problems(network)
    problems += criteria_problems(network)
    problems += evidence_problems(network)
    problems += arc_problems(network)
    if len(problems) > MAX_PROBLEMS:
        problems[MAX_PROBLEMS:] = [
            Problem(f"There are {len(problems) - MAX_PROBLEMS:,} more errors.")
        ]
    if problems:
        raise TsarError(*problems)


def _declaration_problems(network: Declaration) -> Iterator[Problem]:
    if not network.variables:
        yield Problem("The network has no variables.", "Declare at least one.")
    for name, values in network.variables.items():
        faults = []
        faults += [
            (f"The name {text[:40]!r}{owner} {fault}.", "Rename it.")
            for text, owner in [
                (name, ""),
                *((value, f" of a value of {name}") for value in values),
            ]
            if (fault := name_fault(text))
        ]
        if network.dynamic and name.endswith(PRIME):
            faults.append(
                (f"The name {name} ends in a prime, which means the previous slice.", "Rename it.")
            )
        if not values:
            faults.append((f"{name} has no values.", "Declare at least one."))
        faults += [
            (f"{name} declares the value {value} twice.", "Remove or rename one.")
            for value, count in Counter(values).items()
            if count > 1
        ]
        if name not in network.cpts:
            faults.append((f"{name} has no CPT.", "Give it a leaf or a tree."))
        yield from (Problem(*fault, variable=name, kind="declaration") for fault in faults)
    for section in ("cpts", "initial", "sensors", "interest", "reversal_order", "decisions"):
        for name in getattr(network, section) or ():
            if name not in network.variables:
                cause = f"Unknown variable {name} under {section}."
                remedy = suggestion(name, network.variables)
                yield Problem(cause, remedy, variable=name, kind=section)


def _reward_problems(network: Declaration) -> Iterator[Problem]:
    check_extent(network.rewards)
    for name, tree in network.rewards.items():
        fault = "is also a variable's" if name in network.variables else name_fault(name)
        if not fault and network.base(name) in network.variables:
            fault = "means a variable in the previous slice"
        if fault:
            cause = f"The name {name[:40]!r} of a reward {fault}."
            yield Problem(cause, "Rename the reward.", variable=name, kind="rewards")
        else:
            problems = tree_problems(network, name, tree, False, reward_fault)
            yield from (replace(problem, kind="rewards") for problem in problems)


def _setting_problems(network: Declaration) -> Iterator[Problem]:
    if not within(network.discount, 0, 1):
        cause = f"The discount is {network.discount}."
        yield Problem(cause, "Use a number from 0 to 1.", kind="discount")
    horizon = network.horizon
    if horizon is not None and not (
        isinstance(horizon, Integral) and within(horizon, 1, limits.MAX_SLICES)
    ):
        remedy = f"Use a whole number of slices from 1 to {limits.MAX_SLICES:,}."
        yield Problem(f"The horizon is {horizon}.", remedy, kind="horizon")
    if network.observed_from not in ((0, 1) if network.dynamic else (0,)):
        remedy = "Use 0, or 1 for a dynamic network that observes only after an action."
        yield Problem(f"`observed_from` is {network.observed_from}.", remedy, kind="observed_from")
    if not all(isinstance(each, Expectation) for each in network.expectations):
        cause = "The expectations are not those of a network."
        yield Problem(cause, "Load them from a file in format 4, or give them to `check`.")
    for name, position in network.positions.items():
        if len(position) != 2 or not all(within(number, -1e9, 1e9) for number in position):
            cause = f"The position of {name} is {list(position)}."
            yield Problem(cause, "Give it as [x, y].", variable=name, kind="positions")


def _slice_problems(network: Declaration) -> Iterator[Problem]:
    parents = {name: in_order(network, tested(tree)) for name, tree in network.cpts.items()}
    cycle = _cycle_problem(network, parents, initial=False)
    if cycle:
        yield cycle
    if network.initial is None:
        return
    for name in network.variables:
        primed = [
            parent
            for parent in parents.get(name, ())
            if network.is_previous(parent) and network.base(parent) in network.variables
        ]
        if primed and name not in network.initial:
            cause = f"{name} reads {primed[0]}, but slice 0 has no previous slice."
            yield Problem(cause, f"Give {name} a tree under `initial`.", variable=name, path=())
    at_start = {**parents, **{name: tested(tree) for name, tree in network.initial.items()}}
    if not cycle and (cycle := _cycle_problem(network, at_start, initial=True)):
        yield cycle


def _cycle_problem(
    network: Declaration, parents: Mapping[str, tuple[str, ...]], initial: bool
) -> Problem | None:
    names = cycle_in(parents)
    if not names:
        return None
    cause = f"The arcs{' of slice 0' if initial else ''} form a cycle: "
    cause += " -> ".join([*names, names[0]]) + "."
    place, remedy = names[0], "Remove one of these tests."
    if decisions := [name for name in names if name in network.decisions]:
        place = decisions[0]
        read = names[names.index(place) - 1]
        remedy = f"The policy of {place} tests {read}, which is known only after that decision. "
        earlier = network.dynamic and not initial
        remedy += f"Test {read}{PRIME}, its previous value." if earlier else "Remove the test."
    return Problem(cause, remedy, variable=place, path=(), initial=initial, kind="cycle")
