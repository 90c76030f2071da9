"""A document as the browser stores it: a small record, and the large parts that it names.

Each part is JSON text under its own digest, so it is stored once and damage is always noticed.
docs/documents.md describes the form. Every later release must open it, so a change that this
code could not read takes a new `VERSION`, and the reader of the old one stays.
"""

import hashlib
import json
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache
from typing import Any

import pandas as pd

import sample_networks
from engine.errors import TsarError
from engine.formats import Reading, parse_network
from engine.trees import Tree
from engine.validation import check_extent
from explorer.workspace import serialisation
from explorer.workspace.codec import DamageError
from explorer.workspace.document import Document, Draft, Move, Observed, Version, new_id
from explorer.workspace.observation_updates import Rename
from explorer.workspace.serialisation import checked, pack_tree, unpack_tree
from explorer.workspace.sources import Source

VERSION = 1
_KEY = (str, None)
_RECORD = {
    "name": str,
    "history": [str],
    "cursor": int,
    "draft": _KEY,
    "kept": {str: str},
}
_STEP = {
    "source": str,
    "change": str,
    "network": _KEY,
    "text": _KEY,
    "moves": ([{"parent": str, "child": str, "simplify": bool}], None),
    "policies": {str: {str: str}},
    "left_behind": ({str: str}, None),
    "renames": [{"old": str, "new": str, "owner": _KEY, "values": [str]}],
    "observations": str,
    "truth": _KEY,
}
# Steps that differ only in these have one network, and so one id.
_OBSERVING = dict.fromkeys(["change", "reversal", "observations", "truth"])
_OPTIONS = {
    "action": _KEY,
    "all_actions": (bool, None),
    "dynamic": (bool, None),
    "pairs": ({str: str}, None),
}
_SOURCE = {"name": str, "sample": _KEY, "options": _OPTIONS, "file": str}


class Parts:
    def __init__(self, texts: Mapping[str, str] | None = None) -> None:
        self.texts = dict(texts or {})
        self._trees: dict[str, Tree] = {}
        self._keys: dict[int, tuple[str, Tree]] = {}  # by id. Holding the tree keeps the id its own

    def add(self, value: Any) -> str:
        text = json.dumps(value, separators=(",", ":"))
        key = _digest(text)
        self.texts[key] = text
        return key

    def get(self, key: str, shape: Any, what: str) -> Any:
        text = self.texts.get(key)
        if text is None or _digest(text) != key:
            raise DamageError(f"{what} is missing or has been altered")
        try:
            value = json.loads(text)
        except (ValueError, RecursionError):
            raise DamageError(f"{what} cannot be read") from None
        return checked(value, shape, what)

    def add_tree(self, tree: Tree) -> str:
        if id(tree) not in self._keys:
            self._keys[id(tree)] = self.add(pack_tree(tree)), tree
        return self._keys[id(tree)][0]

    def tree(self, key: str) -> Tree:
        if key not in self._trees:
            tree = self._trees[key] = unpack_tree(self.get(key, list, "a tree"))
            self._keys[id(tree)] = key, tree
        return self._trees[key]

    def named_in(self, value: Any) -> list[str]:
        """The keys of parts, wherever they stand in a JSON value."""
        found, pending = [], [value]
        while pending:
            each = pending.pop()
            if isinstance(each, dict | list):
                pending += each.values() if isinstance(each, dict) else each
            elif isinstance(each, str) and each in self.texts:
                found.append(each)
        return found

    def keep_only(self, keys: set[str]) -> None:
        self.texts = {key: text for key, text in self.texts.items() if key in keys}
        self._trees = {key: tree for key, tree in self._trees.items() if key in keys}
        self._keys = {at: known for at, known in self._keys.items() if known[0] in keys}


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16]


class Binder:
    """Packs and unpacks one document. It remembers what it has packed, so an edit costs little."""

    def __init__(self, texts: Mapping[str, str] | None = None) -> None:
        self.parts = Parts(texts)
        self._steps: dict[Version, list[str]] = {}  # its key, and then all that it uses
        self._sources: dict[Source, list[str]] = {}  # likewise
        self._tables: dict[Observed, tuple[str, str | None]] = {}  # the keys of table and truth

    def pack(self, document: Document) -> dict[str, Any]:
        add = self.parts.add
        self._steps = {v: self._steps.get(v) or self._pack_step(v) for v in document.history}
        self._tables = {v.observed: self._tables[v.observed] for v in document.history}
        draft = add(document.draft.text) if document.draft else None
        kept = {key: add(value) for key, value in document.kept.items()}
        used = {key for keys in self._steps.values() for key in keys}
        used.update(filter(None, [draft, *kept.values()]))
        self.parts.keep_only(used)
        self._sources = {s: keys for s, keys in self._sources.items() if keys[0] in used}
        return {
            "version": VERSION,
            "name": document.name,
            "sample": document.history[0].source.sample,
            "history": [keys[0] for keys in self._steps.values()],
            "cursor": document.cursor,
            "draft": draft,
            "outdated": bool(document.draft and document.draft.outdated),
            "kept": kept,
            "parts": sorted(self.parts.texts),
            "size": sum(map(len, self.parts.texts.values())),
        }

    def unpack(self, record: Any, id: str) -> Document:
        get = self.parts.get
        checked(record, _RECORD | {"version": int}, "its record")
        if record["version"] != VERSION or not 0 <= record["cursor"] < len(record["history"]):
            raise DamageError("its history is not in the form that was written")
        source_at, observed_at = cache(self._unpack_source), cache(self._unpack_observed)
        id_of = cache(lambda _: new_id())
        history = [self._unpack_step(k, source_at, observed_at, id_of) for k in record["history"]]
        document = Document(record["name"], history, record["cursor"], id=id)
        if not document.version.blank:
            _ = document.version.reading
        document.kept = {name: get(key, object, name) for name, key in record["kept"].items()}
        if record.get("draft"):
            draft = draft_of(get(record["draft"], str, "the draft text"), document.name)
            document.draft = draft._replace(outdated=record.get("outdated") is True)
        return document

    def _pack_step(self, version: Version) -> list[str]:
        used: list[str] = []

        def use(key: str) -> str:
            used.append(key)
            return key

        def key_of(tree: Any) -> str:
            return use(self.parts.add_tree(tree))

        source = self._pack_source(version.source)
        step: dict[str, Any] = {"source": source[0], "change": version.change}
        if version.text is not None:
            step["text"] = use(self.parts.add(version.text))
        elif version.edited:
            outline = serialisation.pack_network(version.reading.network, key_of)
            step["network"] = use(self.parts.add(outline))
        if version.moves is not None:
            step["moves"] = [move._asdict() for move in version.moves]
        if version.reversal:
            step["reversal"] = True
        step["renames"] = [rename._asdict() for rename in version.renames]
        step["policies"] = {
            name: {decision: key_of(tree) for decision, tree in trees.items()}
            for name, trees in version.policies.items()
        }
        if version.left_behind:
            step["left_behind"] = {
                name: use(self.parts.add(serialisation.pack_network(network, key_of)))
                for name, network in version.left_behind.items()
            }
        step["observations"], step["truth"] = tables = self._pack_observed(version.observed)
        return [self.parts.add(step), *source, *used, *filter(None, tables)]

    def _unpack_step(
        self,
        key: str,
        source_at: Callable[[str], Source],
        observed_at: Callable[[str, str | None], Observed],
        id_of: Callable[[str], str],
    ) -> Version:
        parts = self.parts
        step = parts.get(key, _STEP, "a step of its history")
        source, text, edited = source_at(step["source"]), None, None
        tables = step["observations"], step.get("truth")
        used = [key, *self._sources[source], *filter(None, tables)]
        if step.get("text"):
            text = parts.get(step["text"], str, "the typed text")
            edited = cache(lambda: parse_network(text, source.name))
            used.append(step["text"])
        elif step.get("network"):
            outline = parts.get(step["network"], dict, "a network")
            edited = cache(lambda: self._unpack_reading(outline))
            used += [step["network"], *parts.named_in(outline)]
        policies = {}
        for name, keys in step["policies"].items():
            policies[name] = {decision: parts.tree(at) for decision, at in keys.items()}
            check_extent(policies[name])
            used += keys.values()
        left_behind = {}
        for name, at in (step.get("left_behind") or {}).items():
            fitted = parts.get(at, dict, "a policy's network")
            left_behind[name] = serialisation.unpack_network(fitted, parts.tree)
            used += [at, *parts.named_in(fitted)]
        moves = None
        if step.get("moves") is not None:
            moves = tuple(Move(m["parent"], m["child"], m["simplify"]) for m in step["moves"])
        renames = tuple(
            Rename(r["old"], r["new"], r.get("owner"), tuple(r["values"])) for r in step["renames"]
        )
        version = Version(
            source,
            step["change"],
            edited,
            moves=moves,
            text=text,
            policies=policies,
            left_behind=left_behind,
            renames=renames,
            reversal=bool(step.get("reversal")),
            observed=observed_at(*tables),
            id=id_of(json.dumps(step | _OBSERVING, sort_keys=True)),
        )
        self._steps[version] = used
        return version

    def _pack_observed(self, observed: Observed) -> tuple[str, str | None]:
        if observed not in self._tables:
            add, truth = self.parts.add, observed.truth
            truth_key = None if truth is None else add(serialisation.pack_table(truth))
            self._tables[observed] = add(serialisation.pack_table(observed.table)), truth_key
        return self._tables[observed]

    def _unpack_observed(self, table: str, truth: str | None) -> Observed:
        def unpacked(key: str) -> pd.DataFrame:
            return serialisation.unpack_table(self.parts.get(key, dict, "a table"))

        observed = Observed(unpacked(table), unpacked(truth) if truth else None)
        self._tables[observed] = table, truth
        return observed

    def _unpack_reading(self, outline: Any) -> Reading:
        try:
            return Reading(serialisation.unpack_network(outline, self.parts.tree))
        except DamageError as damage:
            raise TsarError(
                f"That version is damaged in this browser's storage: {damage}."
            ) from None

    def _pack_source(self, source: Source) -> list[str]:
        if source not in self._sources:
            file = self.parts.add(serialisation.pack_file(source.data))
            packed = {"name": source.name, "sample": source.sample, "options": source.options}
            self._sources[source] = [self.parts.add(packed | {"file": file}), file]
        return self._sources[source]

    def _unpack_source(self, key: str) -> Source:
        packed = self.parts.get(key, _SOURCE, "its file")
        data = serialisation.unpack_file(self.parts.get(packed["file"], str, "its file"))
        options = {name: packed["options"].get(name) for name in _OPTIONS}
        sample = packed.get("sample") if packed.get("sample") in sample_networks.NAMES else None
        source = Source(packed["name"], data, options, sample)
        self._sources[source] = [key, packed["file"]]
        return source


def draft_of(text: str, name: str) -> Draft:
    try:
        read_text(text, name)
    except TsarError as error:
        return Draft(text, error)
    return Draft(text, None)


def read_text(text: str, name: str) -> Reading:
    """Typed text. Its messages name no file, since the lines are those of the editor."""
    try:
        return parse_network(text, name)
    except TsarError as error:
        raise TsarError(*(replace(problem, file=None) for problem in error.problems)) from None
