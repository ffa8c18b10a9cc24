"""Evolutionary trees from sequences, distances and other data.

Each function runs the command ``sbix`` of the same name, and its keywords are that command's flags:
``infer("genes.fasta", ml_model="GTR+G4", midpoint=True)``. A list becomes values with commas between them,
and ``as_`` stands for ``--as``.
"""

from ._commands import align, clusters, dist, draw, infer
from ._process import SbixError, SbixWarning, executable
from ._results import Clusters, Distances, Figure, Result

__all__ = [
    "Clusters",
    "Distances",
    "Figure",
    "Result",
    "SbixError",
    "SbixWarning",
    "align",
    "clusters",
    "dist",
    "draw",
    "executable",
    "infer",
]
