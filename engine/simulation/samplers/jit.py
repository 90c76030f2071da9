"""Compiles the tree walk with numba, when that is worth the wait, and mends a damaged cache.

Importing numba and reading its cache take most of a second, and the first compilation on a machine
takes several. No result depends on which sampler draws, so only lazy sampling ever has to wait.
"""

import threading
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any, TypeAlias
from zlib import crc32

import numpy as np

from engine.simulation.samplers.tree_arrays import Index
from engine.simulation.samplers.tree_walk import Trees, Trials, walk

Walk: TypeAlias = Callable[[Trees, Trials, int, Index], None]
_SECONDS_TO_LOAD = 1
_USUAL = np.dtype(np.int8)
_walks: dict[np.dtype[Any], Walk] = {}
_compiling = threading.Lock()
_wishes = count()


def walk_for(value_type: np.dtype[Any] = _USUAL) -> Walk:
    """Waits until it is compiled."""
    if value_type not in _walks:
        with _compiling:
            if value_type not in _walks:
                _walks[value_type] = _compile(value_type)
    return _walks[value_type]


def load_in_background() -> None:
    if _USUAL not in _walks and not _compiling.locked():
        # No daemon: the interpreter must not shut down in the middle of LLVM's work.
        threading.Thread(target=walk_for, daemon=False).start()


def at_hand(value_type: np.dtype[Any], saving: float) -> bool:
    """Whether a run that the walk would make `saving` seconds shorter can have it.

    A process that makes one small run, as a command does, never loads it. A script loads it for
    its second run. A server's threads do without, until it has been loaded in the background.
    """
    in_script = threading.current_thread() is threading.main_thread()
    if saving > _SECONDS_TO_LOAD or (in_script and next(_wishes)):
        walk_for(value_type)
    return value_type in _walks


def _compile(value_type: np.dtype[Any]) -> Walk:
    import numba

    index, words = np.zeros(0, np.intp), np.zeros(0, np.uint64)
    trees = Trees(cells=index, roots=index, sizes=index, thresholds=words, starts=index)
    trials = Trials(
        values=np.zeros(0, value_type),
        slice_mask=1,
        ancestors=index,
        trial_keys=words,
        draw_keys=words,
        draws_by_slice=index,
        draws_by_trial=np.zeros(0, np.int32),
        stack=index,
        rows=index,
        nodes=index,
        walking=index,
    )
    signature = tuple(map(numba.typeof, (trees, trials, 0, index.reshape(0, 3))))
    made: Walk = compile_cached(walk, signature)
    return made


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
