"""From a finished record to a lesson."""

from __future__ import annotations

from dataclasses import replace

from amrcore.difference import compare
from amrcore.graph import invert_role
from amrcore.record import Record
from parsing._common.words import is_wordless
from parsing.neural._analysis import WrittenArc, analyse
from parsing.neural._assistance import Given
from parsing.neural._memory.lessons import Lesson, Reading, changed_phrases, nodes_of
from parsing.neural._model import Model

_LEAST_ALIGNED = 0.5


class Finished(Given):
    """A record to be learnt from."""

    def __init__(self, model: Model, record: Record) -> None:
        self._parse = model.parse(record.require_sentence())
        aligned = {node for span in record.concept_spans for node in span.nodes}
        self._is_aligned = len(aligned) >= _LEAST_ALIGNED * len(record.graph.nodes)
        super().__init__(model, _on_spans_of(self._parse, record))

    def lesson(self) -> Lesson:
        """Compare the record with the parser's own reading of its words, and its own edges for these nodes."""
        context = self._model.contexts.encode(self._sentence.words)
        if is_wordless(self._sentence) or not self._is_aligned:
            return Lesson(context, Reading((), ()), (), ())
        guessed = tuple(
            WrittenArc(e.target, e.source, invert_role(e.role))
            if e.inverted
            else WrittenArc(e.source, e.target, e.role)
            for e in self._decode(())
        )
        changes = changed_phrases(self._analysis, analyse(self._parse))
        return Lesson(context, Reading(nodes_of(self._analysis.spans), self._analysis.arcs), guessed, changes)


def _on_spans_of(parse: Record, record: Record) -> Record:
    """A node that the parser had right stays on the parser's words, so that no mere alignment passes for a change."""
    parsed = {node: span for span in parse.concept_spans for node in span.nodes}
    spans = {node: span for span in record.concept_spans for node in span.nodes}
    for pair in compare(Record(parse.graph), Record(record.graph)).nodes:
        if pair.first and pair.second and parse.graph[pair.first].label == record.graph[pair.second].label:
            spans[pair.second] = parsed[pair.first]
    return replace(record, alignments=tuple(replace(span, nodes=(node,)) for node, span in spans.items()))
