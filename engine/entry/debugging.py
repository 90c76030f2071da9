"""Debugging a network from Python: checks and repairs, sensitivity, and what changed."""

import warnings
from collections.abc import Iterable
from numbers import Real
from os import PathLike

import pandas as pd

from engine.arguments import Progress, held_at, progress_function, silent, whole_number, wrong_type
from engine.cases.choices import choices_from, require_none
from engine.cases.observations import load_observations
from engine.cases.sheets import read_value
from engine.cases.sources import Source, read_cases
from engine.entry.check_report import Check
from engine.entry.reports import Diff, Sensitivity
from engine.errors import Problem, TsarError, suggestion
from engine.evidence import Observations
from engine.formats import NetworkOrPath, open_network, reading_of
from engine.formats.native.expectation_files import Expected, with_expectations
from engine.inspection import sensitivity as derivatives
from engine.inspection.findings import findings, other_notes
from engine.inspection.fit import fit
from engine.learning.missing_cells.likelihood import log_likelihoods
from engine.names import Matcher


def check(
    network: NetworkOrPath,
    cases: Source | None = None,
    *,
    expect: Expected | None = None,
    weight: str | None = None,
    missing: str | Iterable[str] | None = None,
    merge: bool | None = None,
    time: str | None = None,
    progress: Progress | None = None,
) -> Check:
    """Finds what looks unintended in a network's trees, and what cases or expectations contradict.

    `network` is a network or its file. `cases` is a CSV file or a DataFrame, with a column per
    variable and a row per case; cells and whole columns may be missing. `progress` is given the
    share done, and may raise to stop. The result has `verdict`, `findings`, `unchecked`,
    `unrecorded`, `log_likelihood` and `notes`, and `repaired()` gives the mended network.
    `weight`, `missing`, `merge` and `time` say how to read the cases, as they do for `fit`.
    `expect` adds expectations to the network's own: a file in format 4, or a list of mappings with
    its keys. The result lists them as `expectations`, with `repairs`; `mended(row)` makes one.

    >>> import engine, sample_networks
    >>> files = sample_networks.path("greenhouse"), sample_networks.cases_path("greenhouse")
    >>> result = check(*files)
    >>> result.verdict, list(result.findings["variable"])
    ('contradicted', ['Heat', 'Mould', 'Plants', 'Soil'])
    >>> check(result.repaired(), files[1]).findings.empty
    True
    """
    reading, report = reading_of(network), progress_function(progress)
    in_trees, notes = findings(reading), other_notes(reading)
    choices = choices_from(missing, merge, weight, time=time)
    expecting = with_expectations(reading.network, expect)
    if cases is None:
        require_none(choices)
        return Check(expecting, None, in_trees, notes, report or silent)
    read = read_cases(cases, expecting, choices)
    fitted = fit(expecting, read, report)
    return Check(expecting, fitted, in_trees, [*notes, *read.notes], held_at(report or silent, 1))


def log_likelihood(network: NetworkOrPath, cases: Source) -> "pd.Series[float]":
    """The natural log of each case's probability, with its missing cells summed out exactly.

    `network` and `cases` are as for `check`. The result has a DataFrame's own index, or a file's
    line numbers. The lowest numbers mark the oddest cases, and an impossible one has -inf. In a
    dynamic network a row is a slice, and its probability is given the earlier slices of its case.

    >>> import engine, pandas as pd
    >>> coin = engine.Network({"Toss": ["heads", "tails"]}, {"Toss": engine.Leaf([0.9, 0.1])})
    >>> log_likelihood(coin, pd.DataFrame({"Toss": ["heads", "tails"]})).round(2).tolist()
    [-0.11, -2.3]
    """
    opened = open_network(network)
    read = read_cases(cases, opened)
    for note in read.notes:
        warnings.warn(str(note), stacklevel=2)
    terms = log_likelihoods(opened, read)
    by_line = pd.Series(terms, pd.Index(read.lines, name="line"), name="log_likelihood")
    by_line = by_line[read.lines > 0].groupby("line").sum()  # a line may hold many slices
    if not isinstance(cases, pd.DataFrame):
        return by_line
    # A row that shows nothing is no case, and has probability 1.
    return by_line.reindex(range(2, len(cases) + 2), fill_value=0.0).set_axis(cases.index)


def sensitivity(
    network: NetworkOrPath,
    variable: str,
    value: str,
    observations: "Observations | str | PathLike[str]" = None,
    *,
    target: float | None = None,
    slice: int | None = None,
) -> Sensitivity:
    """Ranks the leaves by how much they move one answer: P(variable = value | observations).

    `observations` are as for `exact`. With a `target`, it also finds the number that each leaf
    would need to make the answer that. In a dynamic network, `slice` is by default the last one
    observed, or 1. The result has `probability`, `slice`, `leaves` and `notes`, and `changed()`
    gives the network that meets the target.

    >>> import engine
    >>> wet = engine.split("Rain", [engine.Leaf([0.9, 0.1]), engine.Leaf([0.1, 0.9])])
    >>> values = dict.fromkeys(["Rain", "Wet"], ["yes", "no"])
    >>> network = engine.Network(values, {"Rain": engine.Leaf([0.2, 0.8]), "Wet": wet})
    >>> result = sensitivity(network, "Wet", "yes", target=0.5)
    >>> round(result.probability, 2), result.changed().cpts["Rain"]
    (0.26, Leaf((0.5, 0.5)))
    """
    opened = open_network(network)
    if not isinstance(variable, str):
        raise wrong_type(variable, "variable", "one name")
    opened.require([variable])
    position = read_value(str(value), variable, Matcher(opened.variables[variable]))
    if not isinstance(position, int):
        cause = f"{variable} has no value {str(value)[:60]}."
        raise TsarError(Problem(cause, suggestion(str(value), opened.variables[variable])))
    if target is not None and not isinstance(target, Real):
        raise wrong_type(target, "target", "a number from 0 to 1")
    if isinstance(observations, str | PathLike):
        observations = load_observations(observations, opened)
    asked = None if slice is None else whole_number(slice, "slice")
    given, t = derivatives.evidence_up_to(opened, observations, asked)
    result = derivatives.sensitivity(given, derivatives.Query(variable, position, t), target)
    event = opened.describe({variable: frozenset({position})})
    return Sensitivity(opened, event, result, t, given.notes)


def diff(first: NetworkOrPath, second: NetworkOrPath) -> Diff:
    """Says what changed from one network to another, and whether the joint distribution did.

    Each is a network or its file. Values are matched by name, and another order of the same splits
    is no change. The result has `same_joint`, `changes`, `differences` and `notes`.

    >>> import engine, sample_networks
    >>> before = engine.load(sample_networks.path("diagnosis"))
    >>> result = diff(before, engine.reverse(before, "Weather", "Battery").network)
    >>> result.same_joint, result.changes.query("kind == 'arc-lost'")["variable"].tolist()
    (True, ['Battery'])
    """
    return Diff(open_network(first), open_network(second))
