"""A trained model: its files, and the two stages run on them (Flanigan 2018, section 4.2)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from amrcore.calibration import Calibration
from amrcore.model_folder import read_json, write_json
from amrcore.record import Record
from amrcore.sentence import Sentence
from parsing._common.fragments import Decomposition, Fragment, Link, Placed, assemble
from parsing._common.graphs import empty_parse
from parsing._common.words import check_length, is_wordless
from parsing.jamr._candidates import clex
from parsing.jamr._concept_features import TABLES, describe
from parsing.jamr._concepts import best_labelling, margins
from parsing.jamr._features import ROW, sureness
from parsing.jamr._inventory import Inventory
from parsing.jamr._lexicon import Lexicon
from parsing.jamr._relations import DenseGraph, Labels, ScoredGraph
from parsing.jamr._repairs import with_pronouns_merged, with_question_marked
from parsing.jamr._weights import Weights
from parsing.jamr._words import Words


class Connected(NamedTuple):
    """The second stage's result, and whether Lagrangian relaxation proved it the best."""

    parse: Decomposition
    converged: bool


@dataclass(frozen=True)
class Model:
    """``concepts`` is the thesis's θ and ``relations`` its ψ."""

    lexicon: Lexicon
    inventory: Inventory
    labels: Labels
    extensions: bool
    concepts: Weights
    relations: Weights
    calibration: Calibration | None = None

    @classmethod
    def read(cls, folder: Path) -> Model:
        tables = read_json(folder / "tables.json.gz")
        if len(tables["roles"]) >= ROW:  # compiled code trusts this
            raise ValueError(f"it has {len(tables['roles'])} roles")
        return cls(
            Lexicon.from_json(read_json(folder / "lexicon.json.gz")),
            Inventory.from_json(tables["inventory"]),
            Labels(tables["roles"]),
            bool(tables["extensions"]),
            Weights.read(folder / "concepts.npz"),
            Weights.read(folder / "relations.npz"),
            Calibration.from_json(tables["calibration"]) if tables["calibration"] else None,
        )

    def write(self, folder: Path) -> None:
        tables = {
            "inventory": self.inventory.to_json(),
            "roles": self.labels.roles,
            "extensions": self.extensions,
            "calibration": self.calibration and self.calibration.to_json(),
        }
        write_json(folder / "tables.json.gz", tables)
        write_json(folder / "lexicon.json.gz", self.lexicon.to_json())
        self.concepts.write(folder / "concepts.npz")
        self.relations.write(folder / "relations.npz")

    def parse(self, sentence: Sentence) -> Record:
        """Identify the concepts, then the relations. Only a calibrated model gives confidences."""
        record = self.parse_uncalibrated(sentence)
        return self.calibration.apply(record) if self.calibration else replace(record, confidence=None)

    def parse_uncalibrated(self, sentence: Sentence) -> Record:
        check_length(sentence)
        if is_wordless(sentence):
            return empty_parse(sentence)
        words = Words.of(sentence)
        parse = self.identify_relations(words, self.identify_concepts(words)).parse
        return assemble(with_question_marked(with_pronouns_merged(parse), words) if self.extensions else parse)

    def scored_candidates(self, words: Words) -> tuple[list[tuple[int, int]], list[Fragment], list[float]]:
        """Each candidate's span, fragment and score."""
        candidates = clex(words, self.lexicon, self.inventory, extensions=self.extensions)
        weights = self.concepts.values
        scores = TABLES[self.extensions].features(*describe(words, candidates, self.lexicon), weights).dot(weights)
        spans = [span for span, fragments in candidates.items() for _ in fragments]
        return spans, [fragment for own in candidates.values() for fragment in own], scores.tolist()

    def identify_concepts(self, words: Words) -> list[Placed]:
        """The best labelling. If that is all ∅, the best candidate alone, since a graph needs a node."""
        spans, fragments, scores = self.scored_candidates(words)
        if chosen := best_labelling(len(words), spans, scores):
            leads = margins(len(words), spans, scores, chosen)
        else:
            chosen, leads = ([scores.index(max(scores))], [max(scores)]) if scores else ([], [])
        return [Placed(*spans[n], fragments[n], sureness(lead)) for n, lead in zip(chosen, leads, strict=True)]

    def scored_graph(self, graph: DenseGraph) -> ScoredGraph:
        return ScoredGraph(graph, self.labels, self.relations.values, extensions=self.extensions)

    def identify_relations(self, words: Words, spans: Sequence[Placed]) -> Connected:
        """Join the fragments, and choose the focus."""
        if all(all(span.fragment.constants) for span in spans):
            return Connected(Decomposition(words.sentence, tuple(spans)), converged=True)
        scored = self.scored_graph(DenseGraph.of(words, spans))
        relations, converged = scored.identify()
        at = scored.graph.nodes.positions
        links = (Link(at[edge.source], edge.role, at[edge.target], probability=edge.probability) for edge in relations)
        return Connected(
            Decomposition(words.sentence, tuple(spans), tuple(links), at[int(scored.focus.argmax())]), converged
        )
