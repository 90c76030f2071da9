"""Writes our YAML format the way a person would: one line per leaf, and `else` where it helps."""

import itertools
import re
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import cast

import yaml

from engine.errors import Problem
from engine.formats.native import format_3, format_4
from engine.formats.native.reader import LAYOUT_HEADING, LAYOUT_MARK, NAME_LISTS, SETTINGS
from engine.formats.native.trees import ELSE
from engine.formats.table_writer import spell
from engine.names import fold
from engine.network import Network
from engine.policies import policy_of
from engine.trees import Leaf, Split, Tree, Unreachable
from engine.trees.grafting import leaves_of


def write(network: Network, notes: list[Problem]) -> str:
    settings = _settings(network)
    newest = _format_3(network)
    version = 2 if network.decisions or network.rewards or settings else 1
    version = 3 if newest or network.initial_rewards else version
    version = 4 if network.expectations else version
    lines = [f"format: {version}"]
    lines += [
        f"{key}: {_scalar(text)}"
        for key in ("name", "description")
        if (text := getattr(network, key))
    ]
    lines.append("variables:")
    lines += [f"  {_scalar(name)}: {_flow(values)}" for name, values in network.variables.items()]
    lines += [f"{key}: {_flow(names)}" for key in NAME_LISTS if (names := getattr(network, key))]
    lines += settings
    anchors = (f"shared{count}" for count in itertools.count(1))
    for key, trees in _trees(network).items():
        if trees is not None:
            lines.append(f"{key}:" if trees else f"{key}: {{}}")
            for name in filter(trees.__contains__, network.variables):
                lines += _tree_lines(network, name, trees[name], anchors)
    for key in ("rewards", "initial_rewards"):
        if rewards := getattr(network, key):
            lines.append(f"{key}:")
            for name, tree in rewards.items():
                lines += _tree_lines(network, name, tree, anchors)
    layout = _layout(network)
    if layout and version == 1:
        layout = [LAYOUT_HEADING, *(LAYOUT_MARK + line for line in layout)]
    return "\n".join([*lines, *newest, *_format_4(network), *layout]) + "\n"


def write_policy(network: Network, name: str = "") -> str:
    """The decisions' trees alone, as a policy file holds them, with the actions by name."""
    lines = [f"name: {_scalar(name)}"] if name else []
    policy = policy_of(network)
    if any(max(leaf) != 1 for tree in policy.values() for leaf in leaves_of(tree)):
        lines.append("variables:  # the order of the probabilities below")
        lines += [f"  {_scalar(n)}: {_flow(network.variables[n])}" for n in network.decisions]
    anchors = (f"shared{count}" for count in itertools.count(1))
    for key, trees in _trees(network).items():
        if trees and (decisions := [each for each in network.decisions if each in trees]):
            lines.append(f"{key}:")
            for decision in decisions:
                lines += _tree_lines(network, decision, trees[decision], anchors, by_name=True)
    return "\n".join(lines) + "\n"


def _trees(network: Network) -> dict[str, Mapping[str, Tree] | None]:
    """A decision that is made once has one tree, its policy, which is written under `cpts`."""
    if network.initial is None:
        return {"initial": None, "cpts": network.cpts}
    initial = dict(network.initial)
    policies = {name: initial.pop(name) for name in network.once if name in network.decisions}
    return {"initial": initial, "cpts": {**network.cpts, **policies}}


def _format_3(network: Network) -> list[str]:
    """The sections that format 3 adds, but for its trees."""
    evidence = {
        name: findings if network.dynamic else findings[0]
        for name, findings in network.saved_evidence.items()
    }
    fields = {key: getattr(network, field) for key, field in format_3.SECTIONS.items()}
    lines = []
    for key, held in (fields | {"evidence": evidence, "initial_rewards": None}).items():
        if isinstance(held, tuple) and held:
            lines.append(f"{key}: {_flow(held)}")
        elif held:
            lines += [f"{key}:", *(f"  {_scalar(n)}: {_inline(v)}" for n, v in held.items())]
    return lines


def _format_4(network: Network) -> list[str]:
    entries = [f"  - {_inline(format_4.as_entry(network, each))}" for each in network.expectations]
    return [f"{format_4.SECTION}:", *entries] if entries else []


def _inline(held: object) -> str:
    if isinstance(held, Mapping):
        return f"{{{', '.join(f'{_inline(key)}: {_inline(v)}' for key, v in held.items())}}}"
    if isinstance(held, tuple):
        return f"[{', '.join(map(_inline, held))}]"
    return _scalar(held) if isinstance(held, str) else _amount(cast(float, held))


def _settings(network: Network) -> list[str]:
    return [
        f"{key}: {_amount(getattr(network, key))}"
        for key, default in SETTINGS.items()
        if getattr(network, key) != default
    ]


def _layout(network: Network) -> list[str]:
    labels = [f"  {_scalar(name)}: {_scalar(text)}" for name, text in network.labels.items()]
    places = [
        f"  {_scalar(name)}: [{', '.join(map(_amount, at))}]"
        for name, at in network.positions.items()
    ]
    return (["labels:", *labels] if labels else []) + (["positions:", *places] if places else [])


def _tree_lines(
    network: Network, owner: str, tree: Tree, anchors: Iterator[str], by_name: bool = False
) -> list[str]:
    lines: list[str] = []

    def add(head: str, node: Tree, indent: str) -> None:
        if not isinstance(node, Split):
            if by_name and max(node) == 1:
                text = _scalar(network.variables[owner][node.index(1)])
            else:
                text = _leaf(node, owner in network.rewards)
            lines.append(f"{indent}{head} {text}")
            return
        lines.extend([f"{indent}{head}", f"{indent}  {_scalar(node.variable)}:"])
        indent += "    "
        for keys, branch in _keyed_branches(network, node):
            anchor = next(anchors) if len(keys) > 1 else None
            add(f"{keys[0]}: &{anchor}" if anchor else f"{keys[0]}:", branch, indent)
            lines.extend(f"{indent}{key}: *{anchor}" for key in keys[1:])

    add(f"{_scalar(owner)}:", tree, "  ")
    return lines


def _leaf(leaf: Leaf, is_reward: bool) -> str:
    if is_reward:
        return _amount(leaf[0])
    remark = "  # unreachable" if isinstance(leaf, Unreachable) else ""
    return f"[{spell(leaf, ', ')}]{remark}"


def _keyed_branches(network: Network, tree: Split) -> Iterator[tuple[list[str], Tree]]:
    """Each branch with the values that take it. The widest comes last, as `else`."""
    values = network.values(tree.variable)
    groups = [tree.values_of(branch) for branch in range(len(tree.branches))]
    rest = max(groups, key=len)
    if len(rest) == 1 or ELSE in map(fold, values):
        rest = ()
    for group, branch in sorted(
        zip(groups, tree.branches, strict=True), key=lambda g: g[0] == rest
    ):
        yield [ELSE] if group == rest else [_scalar(values[value]) for value in group], branch


def _amount(number: float) -> str:
    return spell([number]).removesuffix(".0")


def _flow(names: Iterable[str]) -> str:
    return f"[{', '.join(map(_scalar, names))}]"


@lru_cache(maxsize=4096)
def _scalar(text: str) -> str:
    if re.fullmatch(r"\w[\w'.+/-]*( [\w'.+/-]+)*", text):
        return text
    return yaml.safe_dump(text, default_style='"', allow_unicode=True, width=2**30).rstrip("\n")
