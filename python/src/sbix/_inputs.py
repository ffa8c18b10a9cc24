"""Turns Python's objects into the command's arguments and input. Other packages' types are known by their shape."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from ._process import SbixError
from ._results import Distances


def data_arguments(data: Any, names: Sequence[Any] | None) -> tuple[list[str], str]:
    """The arguments that name the data, and the text for standard input."""
    if names is not None:
        return ["-"], _nexus(names, data.to_numpy() if hasattr(data, "to_numpy") else data)
    if is_path(data):
        return [path_argument(data)], ""
    if isinstance(data, Distances):
        return ["-"], _nexus(data.names, data.matrix)
    if hasattr(data, "columns") and hasattr(data, "to_csv"):
        is_matrix = len(data.index) == len(data.columns) and set(data.index) == set(data.columns)
        return ["-"], _nexus(data.index, data[list(data.index)].to_numpy()) if is_matrix else _csv(data)
    if hasattr(data, "items"):
        return _fasta(data.items())
    if hasattr(data, "sequences") and hasattr(data, "coordinates"):
        return _fasta((record.id, data[row]) for row, record in enumerate(data.sequences))

    items = list(data) if isinstance(data, Iterable) else []
    if items and all(map(is_path, items)):
        return [path_argument(item) for item in items], ""
    if items and all(hasattr(item, "seq") for item in items):
        return _fasta((record.id, record.seq) for record in items)
    raise TypeError(
        "the data must be paths, a dict of sequences, Biopython's records or alignment, a pandas frame, "
        f"or a matrix with names=[...]; not this {type(data).__name__}"
    )


def flags(options: Mapping[str, Any], folder: Path) -> list[str]:
    """A tree, an alignment or a frame goes into a file in ``folder``, as flags take those from files."""
    words = []
    for key, value in options.items():
        flag = "--" + key.rstrip("_").replace("_", "-")
        if (content := _content(key, value)) is not None:
            (folder / key).write_bytes(content.encode())
            value = folder / key
        elif getattr(value, "ndim", None) == 0:
            value = value.item()
        if value is True:
            words.append(flag)
        elif value is not None and value is not False:
            words.append(f"{flag}={_spelt(value)}")
    return words


def is_path(value: Any) -> bool:
    return isinstance(value, (str, os.PathLike))


def path_argument(path: Any) -> str:
    text = os.fsdecode(path)
    return os.path.join(os.curdir, text) if text.startswith("-") else text


def is_newick(value: Any) -> bool:
    return isinstance(value, str) and value.rstrip().endswith(";")


def _content(key: str, value: Any) -> str | None:
    if key == "to" and value is not None and not is_path(value):
        return data_arguments(value, None)[1]
    if hasattr(value, "columns"):
        return _csv(value)
    text = getattr(value, "newick", value)
    return text if is_newick(text) and text.lstrip().startswith("(") else None


def _spelt(value: Any) -> str:
    if is_path(value):
        return os.fsdecode(value)
    if isinstance(value, Mapping):
        return ",".join(f"{key}={each}" for key, each in value.items())
    if not isinstance(value, (Iterable, int, float)):
        raise TypeError(f"a {type(value).__name__} is no option's value; give a path, a result or Newick text")
    return ",".join(map(str, value)) if isinstance(value, Iterable) else str(value)


def _csv(frame: Any) -> str:
    """An index of whole numbers without a name only counts the rows, also after a filter or a sort."""
    has_names = frame.index.name is not None or frame.index.dtype.kind not in "iu"
    return str(frame.to_csv(index=has_names, index_label=frame.index.name or "taxon"))


def _checked(name: Any) -> str:
    text = str(name)
    if text != text.strip() or any(letter < " " for letter in text):
        raise SbixError(f"the name {text!r} has a control character or a blank at an end; remove it")
    return text


def _fasta(records: Iterable[tuple[Any, Any]]) -> tuple[list[str], str]:
    def record(name: Any, sequence: Any) -> str:
        if sequence is None or isinstance(sequence, (int, float)) or type(sequence).__name__ == "NAType":
            raise SbixError(f"the sequence of {name!r} is {sequence!r}; give its letters, or leave it out")
        letters = sequence.decode() if isinstance(sequence, bytes) else "".join(map(str, _plain(sequence)))

        # No part of a sequence may pass for a header or a comment.
        if any(mark in letters for mark in ">;#"):
            raise SbixError(f"the sequence of {name!r} holds one of > ; #, which are no letters; remove it")
        return f">{_checked(name)}\n{letters}\n"

    return ["-", "--whole-headers"], "".join(record(name, sequence) for name, sequence in records)


def _plain(sequence: Any) -> Iterable[Any]:
    return sequence if isinstance(sequence, (list, tuple)) else [getattr(sequence, "seq", sequence)]


def _nexus(names: Iterable[Any], matrix: Any) -> str:
    """NEXUS quotes any name, and says what it holds, so nothing is left to be recognised."""
    quoted = ["'" + _checked(name).replace("'", "''") + "'" for name in names]
    rows = [" ".join("?" if math.isnan(cell) else repr(cell) for cell in map(float, row)) for row in matrix]
    if len(rows) != len(quoted) or any(len(row) != len(quoted) for row in matrix):
        raise SbixError(f"there are {len(quoted)} names, so the matrix must have as many rows and columns")
    lines = "\n".join(f"{name} {row}" for name, row in zip(quoted, rows))
    return (
        f"#NEXUS\nbegin distances; dimensions newtaxa ntax={len(rows)};\n"
        f"format triangle=both diagonal labels missing=?;\nmatrix\n{lines}\n;\nend;\n"
    )
