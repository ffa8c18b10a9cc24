"""A function for each command."""

from __future__ import annotations

import csv
import io
import json
import os
import re
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from ._inputs import data_arguments, flags, is_newick, is_path, path_argument
from ._process import Output, SbixError, run
from ._results import Clusters, Distances, Figure, Result

# These would send the result elsewhere, or give it another form.
_OWN_FLAGS = {"output", "output_format", "summary", "each", "replicate_range", "help"}


def infer(data: Any, names: Sequence[Any] | None = None, **options: Any) -> Result:
    """The tree of some data.

    ``data`` is a path or several, a dict of sequences, a Biopython alignment or list of records, a pandas frame
    of distances, alleles or characters, or a matrix of distances with its ``names``.
    """
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "summary.json")
        output = _call("infer", data_arguments(data, names), options, f"--summary={file}")
        summary, *others = json.loads(file.read_bytes())["datasets"]
    if others:
        raise SbixError(f"{summary['input']}: holds several data sets; give one at a time")
    models = [model["name"] for model in summary["likelihood_models"] or filter(None, [summary["model"]])]
    model = ", ".join(models) or None
    return Result(output.text.strip(), summary["log_likelihood"], model, output.warnings, summary["methods"], summary)


def dist(data: Any, names: Sequence[Any] | None = None, **options: Any) -> Distances:
    """The distances of any data that ``infer`` takes."""
    (_, *taxa), *rows = _table(_call("dist", data_arguments(data, names), options, "--output-format=tsv"))
    if len(rows) > len(taxa):
        raise SbixError("the input holds several data sets; give one at a time")
    return Distances(taxa, [[float(cell) for cell in row[1:]] for row in rows])


def align(data: Any, **options: Any) -> dict[str, str]:
    """The aligned sequences, by their whole headers and in their order."""
    lines = _call("align", data_arguments(data, None), options).text.split("\n")
    return {header[1:]: row for header, row in zip(lines[::2], lines[1::2])}


def clusters(
    data: Any, threshold: float | Iterable[float], names: Sequence[Any] | None = None, **options: Any
) -> Clusters:
    """The clusters of any data that ``infer`` takes, or of the path lengths of its result."""
    source = (["-"], data.newick) if isinstance(data, Result) else data_arguments(data, names)
    output = _call("clusters", source, {**options, "threshold": threshold})
    (_, *headings), *rows = _table(output)
    columns = {heading: {row[0]: row[place] for row in rows} for place, heading in enumerate(headings, 1)}
    return Clusters(columns, output.notes)


def draw(
    tree: Result | str | os.PathLike[str], path: str | os.PathLike[str] | None = None, **options: Any
) -> Figure | None:
    """The figure of a result, of Newick text or of a tree's file. With a ``path``, it is written there instead."""
    text = tree.newick if isinstance(tree, Result) else tree
    source = (["-"], str(text)) if is_newick(text) else ([path_argument(text)], "")
    if is_path(path):
        _call("draw", source, options, f"--output={path_argument(path)}")
        return None
    return Figure(_call("draw", source, options).text)


def _call(command: str, source: tuple[list[str], str], options: Mapping[str, Any], *own: str) -> Output:
    if taken := sorted(_OWN_FLAGS & options.keys()):
        raise TypeError(f"{command}() returns its result, so it does not take {taken[0]}=")
    arguments, given = source
    with tempfile.TemporaryDirectory() as folder:
        return run([command, *arguments, *flags(options, Path(folder)), *own], given, stacklevel=3)


def _table(output: Output) -> list[list[str]]:
    """The command puts an apostrophe before a name that a spreadsheet would run."""
    guarded = re.compile(r"^'(?=['\s]*[-=+@])")
    return [[guarded.sub("", cell) for cell in row] for row in csv.reader(io.StringIO(output.text), delimiter="\t")]
