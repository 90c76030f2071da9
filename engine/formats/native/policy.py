"""Reads a policy: `random`, an action, or a YAML file whose `cpts` holds the decisions' trees."""

import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import fields, replace
from os import PathLike
from pathlib import Path

from engine.errors import Problem, TsarError, suggestion
from engine.formats.draft import Draft, Reading
from engine.formats.native.trees import TreeReader, split_sections
from engine.formats.native.yaml_nodes import Node, compose
from engine.formats.text import decode, read_bytes
from engine.network import Network
from engine.notes import Kind, Note, Option
from engine.policies import (
    Policy,
    initial_without,
    named_policy,
    policy_of,
    require_decisions,
    unknown_policy,
    with_policy,
)
from engine.trees import Tree

NO_POLICY: Kind = "policy"  # the kind of the note that `random` was assumed
_SECTIONS = ("format", "name", "description", "initial", "cpts")


def assume_random(draft: Draft) -> None:
    """Gives each decision that has no tree an even choice among its values, with a note."""
    decisions = draft.details.get("decisions", ())
    decided = {*draft.cpts, *set(draft.initial or ()).intersection(draft.details.get("once", ()))}
    if undecided := [name for name in decisions if name not in decided]:
        draft.cpts |= {name: draft.stand_in(name) for name in undecided}
        cause = f"The file has no policy for {', '.join(undecided)}, so the choice is random."
        draft.notes.append(Problem(cause, Note("Give one", Option.POLICY, "."), kind=NO_POLICY))


def under_policy(
    reading: Reading, policy: str | PathLike[str], named: Mapping[str, Path] | None = None
) -> Reading:
    """`policy` is as for `load`. An action wins over a file, and that over one of `named`."""
    network = reading.network
    require_decisions(network)
    notes = tuple(note for note in reading.notes if note.kind != NO_POLICY)
    if isinstance(policy, str) and (trees := named_policy(network, policy)):
        return replace(reading, network=with_policy(network, trees), notes=notes)
    path, named = Path(policy), named or {}
    if path.name == policy and not path.suffix and not os.path.isfile(path):
        if path.name not in named:
            raise unknown_policy(network, path.name, named)
        path = named[path.name]
    found = parse_policy(network, read_bytes(path), str(path))
    return replace(reading, network=found.network, notes=(*notes, *found.notes))


def parse_policy(network: Network, data: bytes | str, name: str = "") -> Reading:
    """The network under the policy in a file, which may be a whole network's. `name` labels it."""
    require_decisions(network)
    try:
        text, notes = decode(data, variables=network.variables)
        reading = _read(network, compose(text))
    except TsarError as error:
        raise error.in_file(name) from None
    named = (replace(note, file=name) for note in (*notes, *reading.notes))
    return replace(reading, notes=tuple(named))


def fitting_policies(network: Network, paths: Mapping[str, Path]) -> dict[str, Policy]:
    """The policies in these files, without those that the network has left behind."""
    found = {}
    for name, path in paths.items():
        with suppress(TsarError):
            found[name] = policy_of(parse_policy(network, read_bytes(path)).network)
    return found


def _read(network: Network, root: Node) -> Reading:
    draft = Draft()
    draft.details = {field.name: getattr(network, field.name) for field in fields(network)}
    draft.variables = dict(draft.details.pop("variables"))
    del draft.details["cpts"], draft.details["initial"]
    reader = TreeReader(draft)
    sections, unknown = split_sections(reader, root, (*_SECTIONS, "variables"))
    if "cpts" not in sections:
        remedy = f"Add `cpts:`, and under it the tree of {network.decisions[0]}."
        raise TsarError(Problem("The policy has no `cpts` section.", remedy, line=root.line))
    whole_network = "variables" in sections
    for problem in [] if whole_network else unknown:
        draft.error(problem.line, problem.cause, problem.remedy)
    if whole_network and sections["variables"].is_mapping:
        for text, _, values in reader.entries(sections["variables"], "`variables`"):
            if (name := draft.lookup(text)) and name in network.decisions:
                reader.actions[name] = reader.texts(values, f"the values of {name}")

    def decisions_in(key: str) -> dict[str, Tree]:
        if not sections[key].is_mapping:
            return reader.trees(sections[key], key)  # which says what is wrong with it
        kept = []
        for label, tree in sections[key].pairs():
            name = draft.lookup(label.text or "")
            if name in network.decisions:
                kept += [label, tree]
            elif not whole_network:
                cause = f"{label.text} is not a decision, so it has no policy."
                draft.error(label.line, cause, suggestion(label.text or "", network.decisions))
        return reader.trees(sections[key]._replace(items=kept), key)

    start = decisions_in("initial") if "initial" in sections else {}
    trees = decisions_in("cpts")
    line = sections["cpts"].line
    if start and not network.dynamic:
        draft.error(sections["initial"].line, "A static network has no `initial`.", "Remove it.")
    draft.cpts = {**network.cpts, **trees}
    kept_initial = initial_without(network, trees)
    draft.initial = None if kept_initial is None else kept_initial | start
    if not trees:
        cause = f"The policy has no tree for {', '.join(network.decisions)}."
        draft.error(line, cause, "Add one under `cpts`.")
    elif left := [name for name in network.decisions if name not in trees]:
        cause = f"The policy has no tree for {', '.join(left)}, so the network's own is kept."
        draft.notes.append(Problem(cause, line=line))
    return draft.finish()
