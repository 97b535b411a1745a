"""From a finished record to a lesson."""

from __future__ import annotations

from dataclasses import replace

from amrcore._facts.spelling import is_made_from
from amrcore.difference import compare
from amrcore.graph import invert_role
from amrcore.record import Record
from parsing._common.words import is_wordless
from parsing.neural._abilities.assistance import Given
from parsing.neural._analysis import WrittenArc, analyse
from parsing.neural._memory.lessons import Lesson, Reading, changed_phrases, nodes_of
from parsing.neural._model import Model

_LEAST_ALIGNED = 0.5
_FARTHEST_MOVE = 4


class Finished(Given):
    """A record to be learnt from."""

    def __init__(self, model: Model, record: Record) -> None:
        self._parse = model.parse(record.require_sentence())
        aligned = {node for span in record.concept_spans for node in span.nodes}
        self._is_aligned = len(aligned) >= _LEAST_ALIGNED * len(record.graph.nodes)
        super().__init__(model, _on_spans_of(self._parse, record))

    def lesson(self) -> Lesson:
        """Compare the record with the parser's own reading of its words, and its own edges for these nodes."""
        context = self._model.memory.context(self._sentence.words)
        if is_wordless(self._sentence) or not self._is_aligned:
            return Lesson(context, Reading((), ()), (), ())
        guessed = tuple(
            WrittenArc(e.target, e.source, invert_role(e.role))
            if e.inverted
            else WrittenArc(e.source, e.target, e.role)
            for e in self._decode(())
        )
        changes = changed_phrases(self.analysis, analyse(self._parse))
        return Lesson(context, Reading(nodes_of(self.analysis.spans), self.analysis.arcs), guessed, changes)


def _on_spans_of(parse: Record, record: Record) -> Record:
    """Align a record as if it had been made by editing the parse, so that no mere alignment passes for a change.

    A node that the parser had right stays on the parser's words. An aligner hangs a concept that it cannot place on a
    neighbour's: that one goes to words whose own concept is gone.
    """
    parsed = {node: span for span in parse.concept_spans for node in span.nodes}
    spans = {node: span for span in record.concept_spans for node in span.nodes}
    pairs = {
        p.second: p.first for p in compare(Record(parse.graph), Record(record.graph)).nodes if p.first and p.second
    }
    agreed = {new: parsed[old] for new, old in pairs.items() if parse.graph[old].label == record.graph[new].label}
    words = [word.lower() for word in record.require_sentence().words]
    spelt = {n: s for n, s in spans.items() if any(is_made_from(record.graph[n].label, words[t]) for t in s.tokens)}
    kept = {token for span in (spelt | agreed).values() for token in span.tokens}
    taken = kept.union(*(span.tokens for node, span in spans.items() if node not in agreed))
    vacated = [span for span in parse.concept_spans if taken.isdisjoint(span.tokens)]
    for node, span in spans.items():
        is_stray = node not in spelt | agreed and not span.by_person and not kept.isdisjoint(span.tokens)
        if is_stray and vacated and not record.graph[node].constant:
            partner = parsed.get(pairs.get(node, ""))
            distances = {other: 0 if other == partner else abs(other.start - span.start) for other in vacated}
            if distances[nearest := min(distances, key=distances.__getitem__)] <= _FARTHEST_MOVE:
                spans[node] = nearest
                vacated.remove(nearest)
    return replace(record, alignments=tuple(replace(span, nodes=(node,)) for node, span in (spans | agreed).items()))
