"""Networks from and to files, in any of the formats."""

import gzip
import warnings
from collections.abc import Callable, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TypeAlias, TypedDict, Unpack

from engine import limits
from engine.arguments import file_path, instance, switch, wrong_type
from engine.declaration import Original
from engine.errors import LimitError, Problem, TsarError
from engine.formats.catalogue import FORMATS, WRITABLE, detect, format_by_extension, module
from engine.formats.reading import Reading, findings_note
from engine.formats.slices.open_as_dynamic import as_dynamic, with_offer
from engine.formats.text import as_saved, checked, read_bytes, write_atomically
from engine.formats.written_file import LOSSES, written
from engine.gc_pause import collector_paused
from engine.network import Network
from engine.notes import Note, Option

NetworkOrPath: TypeAlias = Network | str | PathLike[str]


class _Options(TypedDict, total=False):
    action: str | None
    all_actions: bool
    dynamic: bool
    pairs: Mapping[str, str] | None


def load(
    path: str | PathLike[str],
    *,
    action: str | None = None,
    dynamic: bool = False,
    pairs: Mapping[str, str] | None = None,
    policy: str | PathLike[str] | None = None,
) -> Network:
    """Reads a network from a file in any of the formats, gzipped or not.

    Whatever was rescaled, assumed or left out is reported as a warning. A file that cannot be
    read raises a `TsarError` that names the line and the cause.

    Args:
        path: The file. Its content decides the format.
        action: For a SPUDD file, the action under which to open it. The default is the first.
        dynamic: Opens a static file as the slices that its names suggest, such as X0 and Xt.
        pairs: Says the slices outright, from each earlier variable to its later copy.
        policy: How the decisions are made: `random`, an action, or the path of a policy file.

    Returns:
        The network. One from a GeNIe or Hugin file remembers that file, for `save` to build on.

    >>> import sample_networks
    >>> load(sample_networks.path("umbrella")).dynamic
    True
    """
    if action is not None:
        instance(action, str, "action")
    if pairs is not None and not (
        isinstance(pairs, Mapping) and all(isinstance(n, str) for n in (*pairs, *pairs.values()))
    ):
        raise wrong_type(pairs, "pairs", "a mapping from each earlier variable to its later copy")
    reading = read_network(
        file_path(path),
        action=action,
        all_actions=policy is not None,
        dynamic=switch(dynamic, "dynamic option"),
        pairs=pairs,
    )
    if policy is not None:
        if not isinstance(policy, str | PathLike):
            raise wrong_type(policy, "policy", "`random`, an action, or the path of a policy file")
        reading = module("native.policy").under_policy(reading, policy)
    for note in reading.notes:
        warnings.warn(str(note), stacklevel=2)
    return reading.network


def reading_of(network: NetworkOrPath, all_actions: bool = False) -> Reading:
    if isinstance(network, Network):
        return Reading(network)
    if isinstance(network, str | PathLike):
        return read_network(network, all_actions=all_actions)
    raise wrong_type(network, "network", "a Network, or the path of its file")


def open_network(
    network: NetworkOrPath, *, to_decide: bool = False, policy: str | PathLike[str] | None = None
) -> Network:
    """For a public call, whose caller is warned of a file's notes.

    A file that is opened `to_decide`, or under a `policy`, has all its actions.
    """
    reading = reading_of(network, all_actions=to_decide or policy is not None)
    if policy is not None:
        reading = module("native.policy").under_policy(reading, policy)
    for note in reading.notes:
        if not (to_decide and note.kind == module("native.policy").NO_POLICY):
            warnings.warn(str(note), stacklevel=3)
    return reading.network


def save(network: NetworkOrPath, path: str | PathLike[str], *, temporal: bool = False) -> None:
    """Writes a network to a file. If that fails, any old file stays whole.

    Whatever the format cannot hold is reported as a warning, and `left_out` lists it beforehand.
    A network from a GeNIe or Hugin file that is saved in that format keeps all that the file had.

    Args:
        network: The network to write, or a file to convert.
        path: The file. Its extension names the format: `.yaml`, `.bif`, `.bifxml`, `.net`,
            `.oobn` or `.xdsl`, perhaps followed by `.gz`.
        temporal: Writes a dynamic network in GeNIe's or Hugin's own form, and not as two slices
            named X0 and Xt. One that was read from that form is written in it in any case.

    >>> import sample_networks, tempfile
    >>> network = load(sample_networks.path("umbrella"))
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save(network, f"{folder}/copy.yaml")
    ...     load(f"{folder}/copy.yaml") == network
    True
    """
    path, temporal = file_path(path), switch(temporal, "temporal option")
    for note in write_network(open_network(network), path, temporal):
        warnings.warn(str(note), stacklevel=2)


def read_network(path: str | PathLike[str], **options: Unpack[_Options]) -> Reading:
    return parse_network(read_bytes(Path(path)), str(path), **options)


@collector_paused()
def parse_network(
    data: bytes | str,
    name: str = "",
    *,
    action: str | None = None,
    all_actions: bool = False,
    dynamic: bool = False,
    pairs: Mapping[str, str] | None = None,
) -> Reading:
    """`name` labels the messages, and its extension settles a format that the content does not."""
    text = ""
    try:
        try:
            saved, notes = as_saved(data)
            text = checked(saved)
            kind = detect(text, name)
            reading = _read(text, kind, action, all_actions)
        except TsarError:
            module("unsupported").refuse_by_kind(text, name)
            raise
        reading = _with_slices(_with_line_ends(reading, saved), dynamic, pairs)
    except TsarError as error:
        raise error.in_file(name) from None
    notes = [
        replace(note, file=name)
        for note in (*notes, *reading.notes, *findings_note(reading.network))
    ]
    return replace(reading, format=kind, notes=tuple(notes))


def dump_network(
    network: Network,
    kind: str = "yaml",
    temporal: bool = False,
    *,
    original: Original | None = None,
) -> tuple[str, list[Problem]]:
    """The text of the file, and notes on how it was written and on what it could not hold.

    `original` is the file to build on, if the network has lost its own.
    """
    text, notes = written(network, kind, temporal, original or network.original)
    if len(text) > min(limits.MAX_FILE_ITEMS, 4 * limits.MAX_FILE_LEAVES):  # else none is in reach
        try:
            parse_network(text.encode())
        except LimitError as error:
            cause = f"The file would be too large to open again. {error.problems[0].cause}"
            raise LimitError(Problem(cause, "Simplify the network, or set a budget.")) from None
    return text, notes


def left_out(
    network: Network, kind: str, *, temporal: bool = False, original: Original | None = None
) -> list[Problem]:
    """Lists what a file in this format would not hold of the network. Nothing is written.

    Args:
        network: The network to be saved.
        kind: `yaml`, `bif`, `xmlbif`, `hugin` or `xdsl`.
        temporal: As for `save`.
        original: The file that the network came from, if it has lost its own `original`.

    Returns:
        One note for each thing that is left out or renamed, and none if the file holds it all.

    >>> from engine import Leaf, Network
    >>> coin = Network({"Coin": ("heads", "tails")}, {"Coin": Leaf((0.5, 0.5))}, sensors=("Coin",))
    >>> [note.cause for note in left_out(coin, "bif")]
    ['This format has no place for sensors, variables of interest or a reversal order.']
    >>> left_out(coin, "yaml")
    []
    """
    _, notes = dump_network(network, kind, temporal, original=original)
    return [note for note in notes if note.kind in LOSSES]


def write_network(
    network: Network, path: str | PathLike[str], temporal: bool = False
) -> list[Problem]:
    kind = writable_format(path)
    is_class = str(path).lower().removesuffix(".gz").endswith(".oobn")
    try:
        text, notes = dump_network(network, kind, temporal or is_class)
    except TsarError as error:
        raise error.in_file(str(path)) from None
    zipped = str(path).lower().endswith(".gz")
    write_atomically(Path(path), gzip.compress(text.encode(), mtime=0) if zipped else text.encode())
    return [replace(note, file=str(path)) for note in notes]


def writable_format(path: str | PathLike[str]) -> str:
    kind = format_by_extension(str(path))
    if kind not in WRITABLE:
        known = ", ".join(extension for each in WRITABLE.values() for extension in each.extensions)
        cause = "The extension names no format that can be written."
        raise TsarError(Problem(cause, f"Use one of {known}.", file=str(path)))
    return kind


def _read(text: str, kind: str, action: str | None, all_actions: bool) -> Reading:
    read: Callable[..., Reading] = module(FORMATS[kind].reader).read
    if kind == "spudd":
        return read(text, action, all_actions)
    if action is not None:
        remedy = Note("Leave out the action", Option.ACTION, ".")
        raise TsarError(Problem("Only SPUDD files have actions.", remedy))
    return read(text)


def _with_line_ends(reading: Reading, saved: str) -> Reading:
    """A file that is saved by changing its text keeps its line ends."""
    original = reading.network.original
    if not (original and original.text and "\r" in saved):
        return reading
    network = replace(reading.network, original=original._replace(text=saved))
    return replace(reading, network=network)


def _with_slices(reading: Reading, dynamic: bool, pairs: Mapping[str, str] | None) -> Reading:
    """Opens a static network's slices as dynamic if that is wanted, and otherwise offers to."""
    if reading.network.dynamic:
        if pairs:
            raise TsarError(Problem("The network is dynamic already.", "Leave out the pairs."))
        return reading
    return as_dynamic(reading, pairs or None) if dynamic or pairs else with_offer(reading)
