"""What the students hand in: files, folders and zips. A file that cannot be used stops nothing."""

import io
import json
import lzma
import os
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path, PurePosixPath
from typing import IO, Literal, NamedTuple

from engine.errors import Problem, TsarError
from explorer.homework.answers import printable
from explorer.homework.key import KEY_FILE, LARGEST_KEY, VERSION, Key, read_key

LARGEST_FILE = 64 * 2**10  # bytes; a sheet saves under 1,000
_LARGEST_INNER_ZIP = 2**20  # a student may zip their file before the platform zips them all
_MOST_FILES = 20_000  # in a zip, with those in its zips
_SYSTEM_FILES = ("__MACOSX", ".DS_Store", "Thumbs.db", "desktop.ini")
_ZIP = b"PK\x03\x04"
# RuntimeError is for a password, or an unknown compression.
_UNREADABLE = (
    OSError,
    EOFError,
    ValueError,
    RuntimeError,
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
)


class Report(NamedTuple):
    """Something that the lecturer should know about a file or a student."""

    kind: Literal["missing", "repeated", "damaged", "foreign", "unreadable"]
    subject: str
    text: str

    def __str__(self) -> str:
        return f"{self.subject}: {self.text}"


class HandedIn(NamedTuple):
    file: str
    student: str
    answers: Mapping[str, object]
    sheet: str  # the sheet's id and the time of saving, or "" in a file that was made by hand
    saved: str


def from_paths(paths: Iterable[Path]) -> Iterator[HandedIn | Report]:
    for path in paths:
        if not os.path.exists(path):
            raise TsarError(
                Problem("There is no such file or folder.", "Check the path.", file=str(path))
            )
        for file in sorted(path.rglob("*")) if path.is_dir() else [path]:
            if not os.path.isdir(file) and not _is_systems_own(file.as_posix()):
                yield from _from_path(file)


def _from_path(path: Path) -> Iterator[HandedIn | Report]:
    name = printable(str(path))
    try:
        if not path.is_file():  # reading a pipe would never end
            raise OSError
        with path.open("rb") as file:
            yield from from_file(name, file)
    except OSError:
        yield Report("damaged", name, "This file cannot be read.")


def from_file(name: str, file: IO[bytes]) -> Iterator[HandedIn | Report]:
    """One student's file, or a zip of many."""
    data = file.read(LARGEST_FILE + 1)
    if not _is_zip(name, data):
        yield _parsed(name, data)
        return
    for number, found in enumerate(_unzipped(name, file, outermost=True)):
        if number == _MOST_FILES:
            yield Report(
                "damaged", name, f"Only the first {_MOST_FILES:,} files of this zip are read."
            )
            return
        yield found


def key_in(name: str, file: IO[bytes]) -> Key:
    """From the key's own file, or from the zip that it was set in. Raises `TsarError`."""
    if not zipfile.is_zipfile(file):
        file.seek(0)
        return read_key(file.read(LARGEST_KEY), name)
    try:
        with zipfile.ZipFile(file) as archive:
            [path] = (each for each in archive.namelist() if PurePosixPath(each).name == KEY_FILE)
            with archive.open(path) as member:
                data = member.read(LARGEST_KEY)
    except _UNREADABLE:
        cause = f"This zip does not hold exactly one {KEY_FILE} that can be read."
        raise TsarError(
            Problem(cause, "Give the zip that the sheets came in.", file=name)
        ) from None
    return read_key(data, name)


def _unzipped(name: str, file: IO[bytes], outermost: bool) -> Iterator[HandedIn | Report]:
    """Nothing is written to disk, and no more is unpacked than the limits allow."""
    try:
        archive = zipfile.ZipFile(file)
    except _UNREADABLE:
        yield Report("damaged", name, "This zip cannot be opened.")
        return
    for member in archive.infolist():
        if member.filename.endswith("/") or _is_systems_own(member.filename):
            continue
        path = printable(f"{name}/{member.filename}")
        try:
            with archive.open(member) as inner:
                data = inner.read(LARGEST_FILE + 1)
                nested = outermost and _is_zip(path, data)
                data += inner.read(_LARGEST_INNER_ZIP) if nested else b""
        except _UNREADABLE:
            yield Report("damaged", path, "This file cannot be unpacked.")
        else:
            yield from _unzipped(path, io.BytesIO(data), False) if nested else [_parsed(path, data)]


def _parsed(name: str, data: bytes) -> HandedIn | Report:
    if data.lstrip().lower().startswith((b"<!doctype html", b"<html")):
        return Report("foreign", name, "This is a web page, and not the file that a sheet saves.")
    meant = name.lower().endswith(".json") or data.lstrip().startswith(b"{")
    foreign = Report("foreign", name, "This is not a file that a sheet saves.")
    if len(data) > LARGEST_FILE:
        too_large = f"This file is over the limit of {LARGEST_FILE // 2**10} KiB."
        return Report("damaged", name, too_large) if meant else foreign
    try:
        stored = json.loads(data)
    except (ValueError, RecursionError):
        return (
            Report("damaged", name, "This file is empty, cut short or garbled.")
            if meant
            else foreign
        )
    match stored:
        case {"version": version, "student": str(student), "answers": dict(answers)}:
            if version != VERSION:
                return Report("foreign", name, "Another version of the sheet saved this file.")
            sheet, saved = (str(stored.get(field) or "") for field in ("sheet", "saved"))
            return HandedIn(name, printable(student), answers, sheet, saved)
        case {"student": _} | {"answers": _}:
            return Report("damaged", name, "This file lacks its version, student or answers.")
    return foreign


def _is_zip(name: str, data: bytes) -> bool:
    """A Word or Excel file is a zip too, but its parts are not worth a report each."""
    return name.lower().endswith(".zip") or (
        data.startswith(_ZIP) and not PurePosixPath(name).suffix
    )


def _is_systems_own(path: str) -> bool:
    parts = PurePosixPath(path).parts
    return any(part in _SYSTEM_FILES or part.startswith("._") for part in parts)
