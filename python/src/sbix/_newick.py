"""Reads the command's own Newick. Other packages' readers each lose something: underscores, quotes or the root."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

_TOKEN = re.compile(r"'(?:[^']|'')*'|[(),;]|:[^(),;]+|[^(),;:']+")


@dataclass
class Node:
    """A parent comes before its children, and the root has none."""

    parent: int | None
    is_leaf: bool = True
    label: str | None = None
    length: float | None = None

    @property
    def support(self) -> float | None:
        """Of several values, such as 92/98, the last."""
        try:
            return None if self.is_leaf or self.label is None else float(self.label.split("/")[-1])
        except ValueError:
            return None

    @property
    def name(self) -> str | None:
        """The label, unless the support says all of it."""
        return self.label if self.support is None or "/" in (self.label or "") else None


def parse(newick: str) -> list[Node]:
    nodes = [Node(None)]
    current = 0
    for token in _TOKEN.findall(newick.strip()):
        node = nodes[current]
        if token in ("(", ","):
            node.is_leaf &= token == ","
            nodes.append(Node(current if token == "(" else node.parent))
            current = len(nodes) - 1
        elif token == ")":
            current = node.parent or 0
        elif token[0] == ":":
            node.length = float(token[1:])
        elif token != ";":
            node.label = token[1:-1].replace("''", "'") if token[0] == "'" else token
    return nodes


def build(newick: str, make: Callable[[Node], Any], adopt: Callable[[Any, Any], Any]) -> Any:
    """The root of the tree in another package's nodes."""
    made: list[Any] = []
    for node in parse(newick):
        made.append(make(node))
        if node.parent is not None:
            adopt(made[node.parent], made[-1])
    return made[0]
