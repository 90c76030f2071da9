"""tsar check --cases"""

import os
from dataclasses import asdict
from pathlib import Path
from typing import Any

import sample_networks
from engine import words
from engine.cases.cases import load_cases
from engine.cases.choices import Choices
from engine.errors import Problem
from engine.inspection.fit import Fault, Fit, Tally, fit
from engine.network import Network
from explorer.cli import common
from explorer.wording import coverage_words, fault_words

_PRINTED = 50
_LINES_LISTED = 100


def report(
    network: Network,
    in_trees: list[Problem],
    path: Path,
    choices: Choices,
    json: dict[str, Any] | None,
) -> bool:
    """Returns whether the cases contradict the network. With `json`, it prints that and its own."""
    if str(path) in sample_networks.NAMES and not os.path.isfile(path):
        path = sample_networks.cases_path(str(path)) or path
    cases = load_cases(path, network, choices)
    common.print_notes(cases.notes)
    result = fit(network, cases)
    if json is None:
        _print(network, result, in_trees)
    else:
        common.print_json(_as_json(network, result, in_trees) | json)
    return result.verdict == "contradicted"


def _print(network: Network, result: Fit, in_trees: list[Problem]) -> None:
    print(
        coverage_words.headline(result),
        fault_words.summary(network, result),
        sep="\n",
        end="\n\n",
    )
    for rank, fault in enumerate(result.faults[:_PRINTED], 1):
        print(f"{rank}. {fault_words.TITLES[fault.kind]}. {fault_words.cause(network, fault)}")
        print(f"   {fault_words.remedy(network, fault)}")
    if len(result.faults) > _PRINTED:
        print(f"--json lists all {len(result.faults):,}.")
    if result.unexplained:
        print(fault_words.unexplained(network, result))
    print("\n" if result.faults else "", coverage_words.checked(result), sep="")
    for sentence in coverage_words.unchecked(network, result):
        print(sentence)
    if in_trees:
        count = words.count(len(in_trees), "finding")
        print(f"The trees themselves give {count}, which `tsar check` lists without --cases.")


def _as_json(network: Network, result: Fit, in_trees: list[Problem]) -> dict[str, Any]:
    found = [_finding(network, fault) for fault in result.faults]
    if lines := result.unexplained:
        cause = fault_words.unexplained(network, result)
        problem = Problem(cause, line=lines[0], kind="impossible-case")
        found.append(asdict(problem) | {"lines": lines[:_LINES_LISTED]})
    return {
        "findings": [*found, *map(asdict, in_trees)],
        "log_likelihood": None if result.impossible else result.log_likelihood,
        "cases": result.cases.count,
        "impossible": result.impossible,
        "never_shown": result.never_shown,
        "too_few": [_leaf(tally) for site in result.tallies for tally in result.thin(site)],
        "verdict": result.verdict,
        "unchecked": [_leaf(tally) | {"reason": why} for tally, why in result.coverage.reasons()],
    }


def _leaf(tally: Tally) -> dict[str, Any]:
    return tally.site._asdict() | {"path": tally.path, "cases": tally.cases}


def _finding(network: Network, fault: Fault) -> dict[str, Any]:
    tally = fault.tally
    problem = Problem(
        fault_words.cause(network, fault),
        fault_words.remedy(network, fault),
        line=next(iter(fault.lines), None),
        variable=tally.site.variable,
        path=tally.path,
        initial=tally.site.initial,
        kind=fault.public_kind,
    )
    return asdict(problem) | {
        "cases": fault.cases,
        "expected": tally.leaf,
        "observed": fault.observed,
        "p_value": fault.p_value,
        "repair": fault.repair_kind,
        "gain": None if fault.rescued else fault.gain,
        "paths": fault.paths,
        "test": fault.test or None,
        "lines": fault.lines[:_LINES_LISTED],
        "either_way": fault.either_way,
        "parents": fault.reordered,
        "indirect": bool(fault.indirect),
        "rivals": [_leaf(rival) for rival in fault.rivals],
    }
