"""Compiling with numba's cache on disk, which heals itself if it is damaged."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any
from zlib import crc32


def compile_cached(function: Callable[..., Any], signature: tuple[Any, ...]) -> Any:
    import numba

    # Without a folder that can be written, or if it fails twice, the cache is done without.
    with suppress(RuntimeError, OSError):
        folder = Path(numba.njit(cache=True)(function).stats.cache_path)
        pattern = f"{function.__module__.rpartition('.')[2]}.{function.__name__}-*.nb[ic]"
        # Damaged machine code would crash the process, and not raise.
        suspect = not all(map(_is_intact, folder.glob(pattern)))
        for afresh in (suspect, True):
            for path in list(folder.glob(pattern)) if afresh else ():
                path.unlink(missing_ok=True)
                _seal_of(path).unlink(missing_ok=True)
            try:
                made = numba.njit(signature, nogil=True, cache=True)(function)
            except Exception:  # unpickling can raise anything
                continue
            with suppress(OSError):
                for path in folder.glob(pattern):
                    if not (_seal_of(path).exists() and _is_intact(path)):
                        _seal_of(path).write_bytes(_checksum(path))
            return made
    return numba.njit(signature, nogil=True)(function)


def _is_intact(path: Path) -> bool:
    """A file with no seal may be another process's, which has only just written it."""
    try:
        return _seal_of(path).read_bytes() in (b"", _checksum(path))
    except FileNotFoundError:
        return True


def _seal_of(path: Path) -> Path:
    return path.with_name(f"{path.name}.crc")


def _checksum(path: Path) -> bytes:
    return str(crc32(path.read_bytes())).encode()
