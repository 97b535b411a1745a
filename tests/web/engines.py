"""Tiny engines with the real interface. Each word is a concept, and training learns which."""

from dataclasses import replace

from amrcore.abilities.assessment import Assessment, Assessor
from amrcore.alignment import Alignment
from amrcore.engine import Aligner, Candidate, Generation, Generator, Parser, Progress
from amrcore.errors import AmrError
from amrcore.graph import GraphBuilder, strip_sense
from amrcore.model_folder import ModelCard, read_json, write_json
from amrcore.record import Confidence, Record
from amrweb.engines import EngineEntry

ENTRIES = (
    EngineEntry("parse", "words", "A concept for each word", f"{__name__}:WordParser"),
    EngineEntry("generate", "words", "A word for each concept", f"{__name__}:WordGenerator"),
    EngineEntry("align", "words", "Words to concepts that are spelt alike", f"{__name__}:WordAligner"),
)


class _Lexicon:
    name = "words"
    format_version = 1

    def __init__(self, card, concepts):
        self.card, self.concepts = card, concepts

    @classmethod
    def load(cls, folder=None):
        return super().load(folder) if folder else cls(ModelCard(cls.task, cls.name, 1), {})

    @classmethod
    def train(cls, training, base=None):
        training.report(Progress("counting", 0.5, {"loss": 0.25, "diverged": float("nan")}))
        concepts = dict(base.concepts)
        for record in training.examples:
            for span in record.concept_spans:
                concepts[record.sentence.words[span.start].lower()] = record.graph[span.nodes[0]].label
        return cls(cls._new_card(training, base, {}), concepts)

    @classmethod
    def _read(cls, folder, card):
        return cls(card, read_json(folder / "concepts.json"))

    def _write(self, folder):
        write_json(folder / "concepts.json", self.concepts)


class WordParser(_Lexicon, Parser):
    def _run_one(self, item):
        builder, alignments = GraphBuilder(), []
        for index, word in enumerate(item.words):
            if word.isalpha():
                node = builder.add_concept(self.concepts.get(word.lower(), word.lower()))
                if alignments:
                    builder.add_edge(alignments[0].nodes[0], ":mod", node)
                alignments.append(Alignment((index,), (node,)))
        if not alignments:
            raise AmrError("There is no word to parse")
        graph = builder.build()
        confidence = Confidence({node.id: 0.75 for node in graph.nodes}, dict.fromkeys(graph.edges, 0.5))
        return Record(graph, item, tuple(alignments), confidence=confidence)


class AssessingParser(WordParser, Assessor):
    """Sure of the nodes that are aligned."""

    def assess(self, record):
        aligned = {node for span in record.concept_spans for node in span.nodes}
        nodes = {node.id: 0.9 if node.id in aligned else 0.1 for node in record.graph.nodes}
        return Assessment(Confidence(nodes, dict.fromkeys(record.graph.edges, 0.5)), -1.0, {})


class OtherParser(WordParser):
    name = "other"


class WordGenerator(_Lexicon, Generator):
    def _run_one(self, item):
        words = [strip_sense(node.label) for node in item.nodes]
        if "amr-empty" in words:
            raise AmrError("There is nothing to say")
        return Generation((Candidate(" ".join(words), -1.0), Candidate(" ".join(reversed(words)), -2.0)))


class WordAligner(_Lexicon, Aligner):
    def _run_one(self, item):
        given = [span for span in item.alignments if span.by_person]
        found = [
            Alignment((index,), (node.id,))
            for node in item.graph.nodes
            for index, word in enumerate(item.sentence.words)
            if word.lower().startswith(strip_sense(node.label)) or self.concepts.get(word.lower()) == node.label
            if not any(node.id in span.nodes or index in span.tokens for span in given)
        ]
        return replace(item, alignments=(*given, *found))
