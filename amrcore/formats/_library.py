"""Graphs to and from those of the `penman` library, for its transformations and for code built on it."""

from __future__ import annotations

import penman
from penman.models import amr

from amrcore.errors import InputError
from amrcore.formats._printing import write_graph
from amrcore.formats._syntax import read_graph
from amrcore.graph import Graph


def to_penman(graph: Graph) -> penman.Graph:
    """Give the `penman` library's graph, under its AMR model and with the same layout."""
    return penman.decode(write_graph(graph), model=amr.model)


def from_penman(graph: penman.Graph | penman.Tree) -> Graph:
    """Give our graph for a graph or tree of the `penman` library. Metadata and alignments are left behind."""
    try:
        tree = graph if isinstance(graph, penman.Tree) else penman.configure(graph, model=amr.model)
    except penman.PenmanError as error:
        raise InputError(f"The graph cannot be written in PENMAN: {error}") from error
    return read_graph(penman.format(penman.Tree(tree.node), indent=None))
