"""The edits that are made on the network's picture, each as one step of the history.

The person's policies are reshaped along with the network, and observations follow a rename.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import sample_networks
from engine.editing import network_edits, section_edits, tree_edits
from engine.editing.network_edits import ROLES
from engine.editing.section_edits import timing_of
from engine.editing.tree_edits import Place, tree_of
from engine.errors import Problem, TsarError
from engine.formats import Reading
from engine.formats.native.policy import fitting_policies
from engine.names import number
from engine.network import Network
from engine.policies import Policy, policy_of, under
from explorer.workspace import shared
from explorer.workspace.document import Version
from explorer.workspace.observation_updates import Rename
from explorer.workspace.sources import Source
from explorer.workspace.work import Workspace

Edit = Callable[[Network], Network]
_ROLE_WORDS = {"sensors": "a sensor", "interest": "of interest", "decisions": "a decision"}


def picked(work: Workspace) -> str:
    """The variable or the reward that is being edited."""
    reward = shared.REWARD.get(work)
    if reward and reward.name in work.network.rewards and reward.beside == work.variable:
        return reward.name
    return work.variable


def pick(work: Workspace, name: str) -> None:
    shared.REWARD.clear(work)
    if name in work.network.rewards:
        shared.REWARD.set(work, shared.PickedReward(name, work.variable))
    else:
        work.variable = name


def travel(work: Workspace, steps: int) -> None:
    """Undoes with -1 and redoes with 1, and picks the variable or reward that this changed."""
    left = work.version
    work.travel(steps)
    if left.id == work.version.id or left.blank or work.blank:
        return
    if place := changed_place(left.reading.network, work.network, picked(work)):
        pick(work, place.variable)
        shared.AT_START.set(work, place.initial)


def written_policies(work: Workspace) -> dict[str, Policy]:
    """Those that come with the sample and still fit it, and the person's own."""
    paths = sample_networks.policy_paths(work.sample) if work.sample else {}
    bundled = work.remember("sample policies", lambda: fitting_policies(work.network, paths))
    return {**bundled, **work.policies}


def add(work: Workspace, name: str, values: Sequence[str], kind: str) -> None:
    """`kind` is chance, decision or reward."""
    if kind == "reward":
        if work.blank:
            raise TsarError(
                Problem("A reward needs something to depend on.", "Add a variable first.")
            )
        network = network_edits.add_reward(work.network, name)
    else:
        network = network_edits.add_variable(None if work.blank else work.network, name, values)
        network = network_edits.set_role(network, name, "decisions", kind == "decision")
    work.edit(Reading(network), f"adding {name}")
    pick(work, name)


def remove(work: Workspace, name: str) -> None:
    if list(work.network.variables) == [name]:
        work.push(Version(Source(work.name), f"removing {name}", renames=work.version.renames))
    else:
        _reshape(
            work, f"removing {name}", lambda network: network_edits.remove_variable(network, name)
        )


def rename(work: Workspace, name: str, new: str) -> None:
    swap = Rename(name, new, values=work.network.variables.get(name, ()))
    _reshape(work, f"renaming {name} to {new}", lambda n: network_edits.rename(n, name, new), swap)
    pick(work, new)


def rename_value(work: Workspace, name: str, value: str, new: str) -> None:
    _reshape(
        work,
        f"renaming the value {value} of {name} to {new}",
        lambda network: network_edits.rename_value(network, name, value, new),
        Rename(value, new, owner=name),
    )


def add_value(work: Workspace, name: str, value: str) -> None:
    change = f"adding the value {value} to {name}"
    _reshape(work, change, lambda network: network_edits.add_value(network, name, value))


def remove_value(work: Workspace, name: str, value: str) -> None:
    change = f"removing the value {value} of {name}"
    _reshape(work, change, lambda network: network_edits.remove_value(network, name, value))


def add_arc(work: Workspace, parent: str, child: str) -> None:
    network = tree_edits.add_arc(work.network, parent, child)
    work.edit(Reading(network), f"drawing the arc {parent} → {child}")
    pick(work, child)


def remove_arc(work: Workspace, parent: str, child: str, initial: bool = False) -> None:
    network = tree_edits.remove_arc(work.network, parent, child, initial)
    work.edit(Reading(network), f"removing the arc {parent} → {child}")
    pick(work, child)


def set_role(work: Workspace, name: str, role: str, holds: bool) -> None:
    change = f"marking {name} as {'' if holds else 'not '}{_ROLE_WORDS[role]}"
    work.edit(Reading(network_edits.set_role(work.network, name, role, holds)), change)


def set_dynamic(work: Workspace, dynamic: bool) -> None:
    change = "making the network dynamic" if dynamic else "keeping only slice 0"
    _reshape(work, change, lambda network: network_edits.set_dynamic(network, dynamic))


def set_label(work: Workspace, name: str, label: str) -> None:
    labels = {owner: text for owner, text in {**work.network.labels, name: label}.items() if text}
    work.edit(Reading(replace(work.network, labels=labels)), f"changing the label of {name}")


def set_note(work: Workspace, name: str | None, text: str, value: str | None = None) -> None:
    """With no `name`, it is the network's own note."""
    network = section_edits.set_note(work.network, name, text, value)
    work.edit(Reading(network), f"changing the note on {value or name or 'the network'}")


def set_timing(work: Workspace, name: str, timing: str) -> None:
    """`timing` is a key of `section_edits.TIMINGS`."""
    network = section_edits.set_timing(work.network, name, timing)
    work.edit(Reading(network), f"setting {name} to happen {section_edits.TIMINGS[timing]}")


def set_criterion(work: Workspace, name: str, text: str) -> None:
    network = section_edits.set_criterion(work.network, name, text)
    work.edit(Reading(network), f"changing what {name} measures")


def set_rate(work: Workspace, criterion: str, text: str) -> None:
    """What one unit of the criterion adds to the value. An empty text takes its rate away."""
    rates = {**work.network.rates, criterion: _typed_number(f"rate of {criterion}", text)}
    kept = {name: rate for name, rate in rates.items() if rate is not None}
    work.edit(Reading(replace(work.network, rates=kept)), f"changing the rate of {criterion}")


def set_number(work: Workspace, setting: str, text: str) -> None:
    """`setting` is discount or horizon. An empty text gives its default."""
    value = _typed_number(setting, text) if text else {"discount": 1, "horizon": None}[setting]
    whole = value is not None and float(value).is_integer()
    changes: dict[str, Any] = {setting: int(value) if value is not None and whole else value}
    work.edit(Reading(replace(work.network, **changes)), f"changing the {setting}")


def _typed_number(what: str, text: str) -> float | None:
    value = number(text) if text else None
    if text and value is None:
        raise TsarError(f"The {what} must be a number, and {text[:40]} is not.")
    return value


def _reshape(work: Workspace, change: str, edit: Edit, swap: Rename | None = None) -> None:
    network = edit(work.network)
    policies = written_policies(work)
    for name in policies.keys() - work.version.left_behind.keys():
        with suppress(TsarError):  # one that did not fit before is left as it is
            policies[name] = policy_of(edit(under(work.network, policies[name])))
    policies = {name: policy for name, policy in policies.items() if policy}
    renames = (*work.version.renames, swap) if swap else work.version.renames
    work.edit(Reading(network), change, policies=policies, renames=renames)


def changed_place(before: Network, after: Network, picked: str) -> Place | None:
    """The tree of the variable or reward that was changed, which is `picked` if that will do.

    One that is new, or declares something else, comes before the children whose trees followed.
    """
    if before.dynamic != after.dynamic:
        return None
    names = sorted([*after.variables, *after.rewards], key=lambda name: name != picked)
    for name in names:
        if name not in before.variables and name not in before.rewards:
            return Place(name, ())
    for name in names:
        if _declared(before, name) != _declared(after, name):
            return Place(name, ())
    for initial in (False, True):
        for name in names:
            if _family(before, name, initial) != _family(after, name, initial):
                return Place(name, (), initial)
    return None


def _declared(network: Network, name: str) -> tuple[object, ...]:
    sections = (network.variables, network.labels, network.notes, network.value_notes)
    roles = (name in getattr(network, role) for role in ROLES)
    texts = (section.get(name) for section in (*sections, network.criteria))
    return *texts, *roles, timing_of(network, name)


def _family(network: Network, name: str, initial: bool) -> tuple[object, ...]:
    arcs = network.initial_arcs if initial else network.declared_arcs
    return tree_of(network, name, initial), arcs.get(name)
