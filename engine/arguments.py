"""Arguments as people pass them: a NumPy integer, 1e4 for a count, or one name for a list.

>>> whole_number(1e4, "trials"), name_list("Rain", "interest")
(10000, ('Rain',))
"""

from collections.abc import Callable, Iterable
from numbers import Integral, Real
from os import PathLike, fspath
from reprlib import repr as brief
from typing import TypeAlias, TypeGuard, TypeVar

from engine.errors import Problem, TsarError

T = TypeVar("T")
Progress: TypeAlias = Callable[[float], None]  # it is given the share done, and may raise to stop


def is_whole(value: object) -> TypeGuard[float]:
    return isinstance(value, Real) and not isinstance(value, bool) and float(value).is_integer()


def whole_number(value: object, argument: str) -> int:
    if isinstance(value, Integral) and not isinstance(value, bool):
        return int(value)
    if is_whole(value):
        return int(float(value))
    raise wrong_type(value, argument, "a whole number")


def switch(value: object, argument: str) -> bool:
    """None is off. Text is refused, since "no" would count as on."""
    if value is None or (getattr(value, "ndim", 0) == 0 and value in (True, False)):
        return bool(value)
    raise wrong_type(value, argument, "True or False")


def progress_function(value: object) -> Progress | None:
    """None and False both mean that nobody is told."""
    if value is None or value is False:
        return None
    if callable(value):
        return value
    raise wrong_type(value, "progress argument", "a function of the share done")


def silent(share: float) -> None:
    """The progress of a job that nobody watches."""


def held_at(progress: Progress, share: float) -> Progress:
    """For a part of a job that cannot tell how far it is, and so only ever reports 0."""
    return lambda _: progress(share)


def part_of(progress: Progress, index: int, count: int) -> Progress:
    """For one of `count` equal parts of a job."""
    return lambda share: progress((index + share) / count)


def name_list(value: object, argument: str) -> tuple[str, ...]:
    """Without repeats. One name stands for a list of one, and not for its letters."""
    if isinstance(value, str):
        return (str(value),)
    if isinstance(value, Iterable) and getattr(value, "ndim", 1) == 1:
        names = list(value)
        if all(isinstance(name, str) for name in names):
            return tuple(dict.fromkeys(map(str, names)))
    raise wrong_type(value, argument, "a name or a list of names")


def file_path(value: object, argument: str = "path") -> str:
    if isinstance(value, str | PathLike) and isinstance(path := fspath(value), str):
        return path
    raise wrong_type(value, argument, "the path of a file, as text or a Path")


def instance(value: object, kind: type[T], argument: str) -> T:
    if isinstance(value, kind):
        return value
    raise wrong_type(value, argument, f"a value of the type {kind.__name__}")


def wrong_type(value: object, argument: str, wanted: str) -> TsarError:
    return TsarError(Problem(f"The {argument} cannot be {brief(value)}.", f"Give {wanted}."))
