"""Input files, which the library's readers understand."""

import os
import re
from collections.abc import Callable, Hashable, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, TypedDict

from pqqa._messages import warn, with_keywords


class Reading(TypedDict, total=False):
    """Settles what a file leaves open, as the command line's flags of the same names do.

    By default, everything is detected from the file.
    """

    format: str
    encoding: str
    header: bool | Literal["yes", "no"]
    delimiter: Literal["comma", "semicolon", "tab", "pipe", "space"]
    decimal: Literal["point", "comma"]
    source_column: str | int
    target_column: str | int
    weight_column: str | int
    repeated_edges: Literal["sum", "min", "max", "first", "last"]
    pairs: Literal["once", "twice"]
    problem: int


def is_file(source: object, reading: Reading | None) -> bool:
    names_file = isinstance(source, str | os.PathLike)
    if reading and not names_file:
        raise TypeError("reading applies only to a file")
    return names_file


def name_of(path: str | os.PathLike[str]) -> str:
    return os.fsencode(path).decode(errors="replace")


def _as_flag(value: object) -> object:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return str(value) if isinstance(value, int) else value


def read(
    reader: Callable[..., tuple[Any, ...]],
    path: str | os.PathLike[str],
    reading: Mapping[str, object],
    *arguments: object,
) -> list[Any]:
    """What a reader of the library gives, whose warnings become Python's."""
    keywords = {name: _as_flag(value) for name, value in reading.items()}
    try:
        *contents, warnings = reader(Path(path).read_bytes(), name_of(path), keywords, *arguments)
    except ValueError as error:
        raise ValueError(with_keywords(str(error))) from None
    for warning in warnings:
        warn(f"{name_of(path)}: {with_keywords(warning)}")
    return contents


def labels_of(names: Sequence[str], count: int) -> Sequence[Hashable]:
    """A file's own names, as numbers if all are. Without any, it counts from 1."""
    if not names:
        return range(1, count + 1)
    if all(map(re.compile(r"0|-?[1-9][0-9]*").fullmatch, names)):
        return list(map(int, names))
    return names
