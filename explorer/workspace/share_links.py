"""A link that carries a network, with its observations, policies and view, in its fragment.

A browser sends no fragment with a request, so the network stays out of every server's log. The
fragment is "1." and then JSON, compressed by zlib and written in URL-safe base64.
"""

import base64
import json
import re
import zlib
from contextlib import suppress
from hashlib import sha256
from typing import Any

from engine import limits
from engine.errors import LimitError, Problem, TsarError
from engine.formats import dump_network
from engine.policies import under
from engine.validation import check_extent
from explorer.workspace import case_file, downloads, links, serialisation
from explorer.workspace.codec import DamageError
from explorer.workspace.document import Document, Observed, Version
from explorer.workspace.shared import INTEREST, INTEREST_INSTEAD_OF
from explorer.workspace.sources import read_source
from explorer.workspace.work import Workspace

MAX_CHARACTERS = 64_000  # of the fragment
MAX_UNPACKED_BYTES = 4 * 2**20
_FORM = "1"
_MOST_NOTES, _LONGEST_NOTE = 30, 500  # on what the link has left out
_CARRIED_SLOTS = {"interest": INTEREST, "interest instead of": INTEREST_INSTEAD_OF}
_SHAPE = {
    "name": str,
    "network": str,
    "observations": dict,
    "policies": {str: {str: list}},
    "picked": {str: [str]},
    "view": {str: str},
    "lost": ([str], None),
}
_TOO_LARGE = (
    f"A link holds at most {MAX_CHARACTERS:,} characters, and {MAX_UNPACKED_BYTES // 2**20} MiB "
    "once it is unpacked. This network and its observations need more."
)


def link_to(work: Workspace, address: str) -> str:
    """A link to what is on screen, for the app at `address`. Raises if that is too large."""
    fitting = {n: p for n, p in work.policies.items() if n not in work.version.left_behind}
    picked = {key: slot.get(work) for key, slot in _CARRIED_SLOTS.items()}
    carried = {
        "name": downloads.stem(work),
        "network": dump_network(work.network)[0],
        "observations": serialisation.pack_table(work.observations),
        "policies": {
            name: {decision: serialisation.pack_tree(tree) for decision, tree in policy.items()}
            for name, policy in fitting.items()
        },
        "picked": {key: names for key, names in picked.items() if names is not None},
        "view": links.view_query(work),
        "lost": _lost_from_network(work),
    }
    data = json.dumps(carried, separators=(",", ":")).encode()
    if len(data) > MAX_UNPACKED_BYTES or len(fragment := fragment_of(data)) > MAX_CHARACTERS:
        raise LimitError(Problem(_TOO_LARGE, "Download it, and hand out the file."))
    return f"{address.rstrip('/')}/?page={links.CARRIED}#{fragment}"


def left_out(work: Workspace) -> list[str]:
    """Says what the document holds and a link to it does not."""
    said = _lost_from_network(work)
    if file := case_file.current(work):
        said.append(f"The cases of {file.name} are left out.")
    if work.document.draft:
        said.append("The text that is typed but not applied is left out.")
    behind = work.version.left_behind
    return said + [f"The policy {name} no longer fits, and is left out." for name in behind]


def _lost_from_network(work: Workspace) -> list[str]:
    return _bounded(downloads.saved(work, work.network, "yaml", as_typed=False).lost)


def _bounded(notes: list[str]) -> list[str]:
    return [note[:_LONGEST_NOTE] for note in notes[:_MOST_NOTES]]


def fragment_of(data: bytes) -> str:
    return f"{_FORM}.{base64.urlsafe_b64encode(zlib.compress(data, 9)).decode().rstrip('=')}"


def open_link(work: Workspace, fragment: str) -> None:
    """Opens what a fragment carries as the person's own document, which replaces no other."""
    try:
        carried = serialisation.checked(_unpacked(fragment), _SHAPE, "what it carries")
        document = _document(carried)
    except DamageError as damage:
        remedy = "Copy the whole of it again, or ask for the network's file."
        raise TsarError(Problem(f"This link is damaged: {damage}.", remedy)) from None

    def arrive(id: str) -> None:
        """A link that is followed again finds its earlier copy, unless that has been changed."""
        earlier, lost = None, carried.get("lost")
        with suppress(TsarError):
            earlier = work.library.fetch(id)
        if earlier and len(earlier.history) == 1 and not earlier.draft:
            work.take_up(id)
        else:
            if not any(entry.id == id for entry in work.library.listing()):
                document.id = document.id if id in work.library.deleted else id
            work.open_document(document)
            for key, slot in _CARRIED_SLOTS.items():
                if key in carried["picked"]:
                    slot.set(work, carried["picked"][key])
            if lost:
                downloads.LOST_BY_LINK.set(work, _bounded(lost))
        links.follow(work, carried["view"] | {"document": work.document.id})
        work.notice = "This is your own copy of the link's network. It is kept in this browser."
        if lost:
            work.notice += " The menu File lists what the link could not carry."

    work.await_document(sha256(fragment.encode()).hexdigest()[:19], arrive)


def _unpacked(fragment: str) -> Any:
    if len(fragment) > MAX_CHARACTERS:
        raise LimitError(Problem(_TOO_LARGE, "Ask for its file."))
    form, dot, text = fragment.partition(".")
    if dot and form != _FORM and re.fullmatch(r"\d{1,3}", form):
        cause = "This link was made by a later release of TSAR Explorer."
        raise TsarError(Problem(cause, "Upgrade to open it, or ask for the network's file."))
    unzipper, data = zlib.decompressobj(), b""
    with suppress(ValueError, zlib.error):
        data = unzipper.decompress(base64.urlsafe_b64decode(text + "=="), MAX_UNPACKED_BYTES + 1)
    if len(data) > MAX_UNPACKED_BYTES:
        raise LimitError(Problem(_TOO_LARGE, "Ask for its file."))
    if unzipper.eof:
        with suppress(ValueError, RecursionError):
            return json.loads(data)
    raise DamageError("the part after # is missing, cut short or altered")


def _document(carried: dict[str, Any]) -> Document:
    printable = "".join(filter(str.isprintable, carried["name"]))
    name = printable.strip()[: limits.MAX_NAME_LENGTH] or "network"
    source = read_source(f"{name}.yaml", carried["network"].encode(errors="replace"))
    table = serialisation.unpack_table(carried["observations"])
    if any(t >= limits.MAX_SLICES for t in table.index):
        raise DamageError(f"its observations pass the limit of {limits.MAX_SLICES:,} slices")
    policies = {
        title: {decision: serialisation.unpack_tree(nodes) for decision, nodes in policy.items()}
        for title, policy in carried["policies"].items()
    }
    for policy in policies.values():
        check_extent(policy)
        network = source.opened.network
        if any(network.base(decision) not in network.decisions for decision in policy):
            raise DamageError("a policy is for a decision that the network lacks")
        under(network, policy)
    return Document(source.title, [Version(source, policies=policies, observed=Observed(table))])
