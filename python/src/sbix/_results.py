"""What the functions return. Other packages are imported only by the conversions to them."""

from __future__ import annotations

from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

from . import _newick
from ._process import run

_MOST_TIPS_IN_NOTEBOOK = 100


@dataclass(frozen=True)
class Figure:
    """A picture as SVG, which a notebook shows."""

    svg: str = field(repr=False)

    def _repr_svg_(self) -> str:
        return self.svg


@dataclass(frozen=True)
class Result:
    """A tree, and what its user should know about it."""

    newick: str
    log_likelihood: float | None
    """None if no likelihood was computed, as for a matrix."""
    model: str | None
    """The likelihood's model, or else that of the distances; those of several partitions have commas between them."""
    warnings: list[str]
    methods: str = field(repr=False)
    """A paragraph for a paper."""
    summary: dict[str, Any] = field(repr=False)
    """All that ``--summary`` has of this data set."""

    @property
    def is_rooted(self) -> bool:
        return sum(node.parent == 0 for node in _newick.parse(self.newick)) == 2

    def to_dendropy(self) -> Any:
        """A ``dendropy.Tree``, with support as the labels of its inner nodes."""
        dendropy = import_module("dendropy")
        taxa = dendropy.TaxonNamespace(is_case_sensitive=True)

        def make(node: _newick.Node) -> Any:
            if node.is_leaf:
                return dendropy.Node(taxon=taxa.new_taxon(node.label), edge_length=node.length)
            return dendropy.Node(label=node.label, edge_length=node.length)

        root = _newick.build(self.newick, make, lambda parent, child: parent.add_child(child))
        return dendropy.Tree(seed_node=root, taxon_namespace=taxa, is_rooted=self.is_rooted)

    def to_biopython(self) -> Any:
        """A ``Bio.Phylo`` tree, with support as ``confidence``. A pair such as 92/98 is also the clade's name."""
        phylo = import_module("Bio.Phylo.Newick")
        root = _newick.build(
            self.newick,
            lambda node: phylo.Clade(branch_length=node.length, name=node.name, confidence=node.support),
            lambda parent, child: parent.clades.append(child),
        )
        return phylo.Tree(root=root, rooted=self.is_rooted)

    def to_skbio(self) -> Any:
        """A ``skbio.TreeNode``, with support as ``support``. A pair such as 92/98 is also the node's name."""
        skbio = import_module("skbio")
        return _newick.build(
            self.newick,
            lambda node: skbio.TreeNode(name=node.name, length=node.length, support=node.support),
            lambda parent, child: parent.append(child),
        )

    def _repr_svg_(self) -> str:
        return run(["draw", "-", f"--max-tips={_MOST_TIPS_IN_NOTEBOOK}"], self.newick, stacklevel=1).text


@dataclass(frozen=True)
class Distances:
    """A square matrix, with its rows in the order of the names."""

    names: list[str]
    matrix: list[list[float]] = field(repr=False)

    def to_numpy(self) -> Any:
        return import_module("numpy").array(self.matrix)

    def to_pandas(self) -> Any:
        return import_module("pandas").DataFrame(self.matrix, index=self.names, columns=self.names)


@dataclass(frozen=True)
class Clusters:
    """For each column, such as ``cluster_5``, the cluster of each sample."""

    columns: dict[str, dict[str, str]]
    notes: list[str]
    """What the command said: the unit, the counts, and any merges and new clusters."""

    def to_pandas(self) -> Any:
        """A frame that ``previous=`` and ``metadata=`` take as it is."""
        return import_module("pandas").DataFrame(self.columns).rename_axis("taxon")
