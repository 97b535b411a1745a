"""What onward training adds to the corrections, so that they are learnt and the rest is not forgotten.

No corpus need be at hand: the base model says some varied graphs, and is held to its own sentences.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from amrcore._training import Stages
from amrcore.english import tokenize
from amrcore.formats import read_graph
from amrcore.graph import Graph
from amrcore.record import Record
from generation.neural._model import Model
from generation.neural._settings import Settings


def rehearsal(
    base: Model, corrections: Sequence[Record], settings: Settings, random: np.random.Generator, stages: Stages
) -> list[Record]:
    """The base model's sentences for graphs that the corrections do not themselves speak of."""
    varied = _graphs()
    corrected = {_labels(record.graph) for record in corrections}
    graphs = [varied[number] for number in random.permutation(len(varied))[: settings.rehearsed]]
    narrow = replace(settings, beam=2)
    return [
        Record(graph, tokenize(base.generate(graph, narrow).text), metadata={"corpus": "rehearsal"})
        for graph in stages.each(graphs)
        if _labels(graph) not in corrected
    ]


def _graphs() -> list[Graph]:
    lines = Path(__file__).with_name("rehearsal.txt").read_text(encoding="utf-8").splitlines()
    return [read_graph(line) for line in lines if not line.startswith("#")]


def _labels(graph: Graph) -> frozenset[str]:
    return frozenset(node.label for node in graph.nodes)
