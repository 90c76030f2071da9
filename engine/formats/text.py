"""Bytes to text and text to files: Unicode, gzip, and the limits on a file's size."""

import codecs
import gzip
import io
import os
import re
import secrets
import shutil
import zlib
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from engine import limits
from engine.errors import LimitError, Problem, TsarError
from engine.formats.encodings import decode_legacy, is_western

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]{0,80}encoding\s*=\s*["']([\w.-]+)""")
_CONTROLS = "".join(map(chr, [*range(0x09), *range(0x0E, 0x20)]))
UNFINISHED: set[Path] = set()  # scratch files, which an interrupted command removes as it ends


def read_bytes(path: Path, limit: int | None = None) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read((limit or limits.MAX_FILE_BYTES) + 1)
    except OSError as error:
        cause = f"The file cannot be read: {error.strerror}."
        raise TsarError(Problem(cause, "Check the path.", file=str(path))) from None


def decode(
    data: bytes | str,
    limit: int | None = None,
    variables: Mapping[str, Iterable[str]] | None = None,
) -> tuple[str, list[Problem]]:
    """The text, with newlines as \\n, and a note if the encoding had to be assumed.

    The names in `variables` settle the encoding of a file that is about a network.
    """
    text, notes = as_saved(data, limit, variables)
    return checked(text), notes


def as_saved(
    data: bytes | str,
    limit: int | None = None,
    variables: Mapping[str, Iterable[str]] | None = None,
) -> tuple[str, list[Problem]]:
    """As `decode`, but unchecked, and with the file's own line ends."""
    notes: list[Problem] = []
    limit = limit or limits.MAX_FILE_BYTES
    check_size(len(data), limit)
    if isinstance(data, bytes):
        names = [word for name, values in (variables or {}).items() for word in (name, *values)]
        plain = _gunzip(data, limit) if data.startswith(b"\x1f\x8b") else data
        data = _to_text(plain, names, notes)
    return data.lstrip("\ufeff").rstrip("\x1a\x00"), notes


def with_newlines(text: str) -> str:
    # \r\r\n is what Python's csv module leaves on Windows.
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def line_end(text: str) -> str:
    """The one that most lines have."""
    both = text.count("\r\n")
    counts = {"\n": text.count("\n") - both, "\r\n": both, "\r": text.count("\r") - both}
    return max(counts, key=counts.__getitem__)


def checked(saved: str) -> str:
    """With newlines as \\n. It must be text, and not empty."""
    text = with_newlines(saved)
    if places := [text.index(c) for c in _CONTROLS if c in text]:  # far quicker than a pattern
        cause = f"This is not a text file: it holds the control character {text[min(places)]!r}."
        line = text.count("\n", 0, min(places)) + 1
        raise TsarError(Problem(cause, "Save it as plain text.", line=line))
    if not text.strip():
        raise TsarError(Problem("The file is empty.", "Check that it was saved."))
    return text


def check_size(size: int, limit: int) -> None:
    if size > limit:
        cause = f"The file is larger than the limit of {limit // 2**20} MiB."
        raise LimitError(Problem(cause, "Use a smaller part of the model."))


def check_items(count: int, line: int | None) -> None:
    if count > limits.MAX_FILE_ITEMS:
        cause = f"The file passes the limit of {limits.MAX_FILE_ITEMS:,} items."
        raise LimitError(Problem(cause, "Use a smaller part of the model.", line=line))


def check_nesting(depth: int, line: int) -> None:
    if depth > limits.MAX_NESTING:
        cause = f"The nesting is deeper than the limit of {limits.MAX_NESTING} levels."
        raise LimitError(Problem(cause, "Look for brackets that are never closed.", line=line))


def write_atomically(path: Path, data: bytes) -> None:
    """Writes beside the file and then renames, so that a failure leaves the old one whole."""
    target = Path(os.path.realpath(path))
    scratch = target.parent / f".tsar-{secrets.token_hex(6)}.tmp"
    UNFINISHED.add(scratch)
    try:
        if target.exists() and not target.is_file():
            raise TsarError(Problem("This is not a regular file.", "Name a file.", file=str(path)))
        with scratch.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, scratch)
        os.replace(scratch, target)
    except OSError as error:
        cause = f"The file cannot be written: {error.strerror}."
        raise TsarError(Problem(cause, "Check the folder.", file=str(path))) from None
    finally:
        with suppress(OSError):
            scratch.unlink()
        UNFINISHED.discard(scratch)


def _gunzip(data: bytes, limit: int) -> bytes:
    try:
        plain = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limit + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise TsarError(Problem(f"The gzip data is damaged: {error}.", "Fetch it again.")) from None
    check_size(len(plain), limit)
    return plain


def _to_text(data: bytes, names: list[str], notes: list[Problem]) -> str:
    if data.startswith(b"PK\x03\x04"):
        cause = "This is a zip archive or a spreadsheet workbook."
        raise TsarError(Problem(cause, "Unpack it, or save the sheet as CSV."))
    marked = _marked_encoding(data)
    # Editors re-save XML as UTF-8 without touching its declaration, so UTF-8 goes first.
    found = _XML_ENCODING.match(data)
    declared = [found[1].decode()] if found and not found[1].lower().startswith(b"utf") else []
    # Files that say GB2312 are written in GBK, which holds more.
    declared += ["gb18030" for name in declared if name.lower().startswith("gb")]
    # Older versions of GeNIe declare Latin-1, whatever the code page that they write in.
    if [name.lower() for name in declared] == ["iso-8859-1"] and not is_western(data):
        declared = []
    for encoding in [marked] if marked else ["utf-8", *declared]:
        with suppress(UnicodeError, LookupError):
            return data.decode(encoding)
    if marked:
        raise TsarError(Problem(f"The file is not valid {marked} text.", "Save it as UTF-8."))
    return decode_legacy(data, names, notes)


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark shows itself by the zero half of each ASCII character.
    even, odd = data[:400:2], data[1:400:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    return None
