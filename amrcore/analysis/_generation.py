"""What one generated sentence got wrong."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from difflib import SequenceMatcher
from typing import NamedTuple

from amrcore._matching.text import compared_text
from amrcore._matching.triples import compared, is_wiki
from amrcore.analysis._findings import EXTRA, MISSING, RIGHT, Fact, Findings, length_of, size_of
from amrcore.english import lemmas, read_number, tokenize
from amrcore.graph import strip_sense
from amrcore.record import Record
from amrcore.score import Score, TextScore, bleu, chrf, smatch

_LONGEST_NUMBER = 4


class Stretch(NamedTuple):
    """Words that both sentences have (``right``), the reference alone (``missing``) or the output alone (``extra``)."""

    status: str
    text: str


def analyse_generation(text: str | None, gold: Record, parsed: Record | None = None) -> Findings:
    """Score the English for a gold record's graph, and list what it leaves out. ``None`` stands for a failure.

    ``parsed`` is a parser's reading of the text, if there is one: a concept that it finds there was not dropped.

    >>> from amrcore.formats import read
    >>> (gold,) = read("# ::snt Old cats sleep\\n(s / sleep-01 :ARG0 (c / cat :mod (o / old)))")
    >>> [tuple(fact[:2]) for fact in analyse_generation("cats sleep", gold).facts]
    [('dropped_concept', 'old'), ('missed_word', 'old')]
    """
    output, reference = text or "", gold.require_sentence().text
    scores = {}
    for name, metric in (("chrf", chrf), ("bleu", bleu)):
        score: TextScore = metric([output], [reference])
        scores[name] = TextScore.from_statistics(score.sentences, score.signature)
    own, other = (Counter(word for word in _words(each) if any(map(str.isalnum, word))) for each in (output, reference))
    facts = (
        *(Fact("dropped_concept", gold=label) for label in _dropped(output, gold, parsed)),
        *(Fact("missed_word", gold=word) for word in (other - own).elements()),
        *(Fact("added_word", predicted=word) for word in (own - other).elements()),
    )
    return Findings(scores=scores, facts=facts, length=length_of(gold), size=size_of(gold), record=parsed, text=text)


def with_smatch(findings: Findings, name: str, predicted: Record | None, gold: Record) -> Findings:
    """Add the Smatch of some other graph than the prediction, under its own name."""
    score: Score = smatch([predicted.graph if predicted else None], [gold.graph])
    signed = replace(score, signature=f"{name.replace('_', '-')}|{score.signature}")
    return replace(findings, scores={**findings.scores, name: signed})


def word_diff(text: str, reference: str) -> list[Stretch]:
    """Merge two sentences, in lower case as they are scored.

    >>> [tuple(stretch) for stretch in word_diff("The cat naps.", "The old cat sleeps.")][:3]
    [('right', 'the'), ('missing', 'old'), ('right', 'cat')]
    """
    gold, own = _words(reference), _words(text)
    stretches = []
    for change, start, end, own_start, own_end in SequenceMatcher(None, gold, own, autojunk=False).get_opcodes():
        if start < end:
            stretches.append(Stretch(RIGHT if change == "equal" else MISSING, " ".join(gold[start:end])))
        if own_start < own_end and change != "equal":
            stretches.append(Stretch(EXTRA, " ".join(own[own_start:own_end])))
    return stretches


def _words(text: str) -> tuple[str, ...]:
    return tokenize(compared_text(text)).words


def _forms(words: Iterable[str]) -> set[str]:
    """The words, their lemmas and parts, and the numbers that they spell."""
    words = [word.lower() for word in words]
    runs = (words[start : start + size] for start in range(len(words)) for size in range(1, _LONGEST_NUMBER + 1))
    pieces = {piece for word in words for piece in (word, *word.split("-")) if any(map(str.isalnum, piece))}
    return {*pieces, *(lemma for piece in pieces for lemma in lemmas(piece)), *filter(None, map(read_number, runs))}


def _dropped(output: str, gold: Record, parsed: Record | None) -> Iterator[str]:
    """Yield the nodes that have a word in the reference, and of which the output shows no sign.

    Without that word, nothing says that the node needs one: ``person`` above a name has none.
    """
    graph, reference = gold.graph, gold.require_sentence().words
    said, in_reference = _forms(_words(output)), _forms(_words(gold.require_sentence().text))
    understood = {strip_sense(compared(node.label)) for node in parsed.graph.nodes} if parsed else set()
    own_words = {
        span.nodes[0]: _forms(reference[token] for token in span.tokens)
        for span in gold.concept_spans
        if len(span.nodes) == 1
    }
    roles = {edge.target: edge.role for edge in graph.edges}
    wiki = {edge.target for edge in graph.edges if is_wiki(graph, edge)}
    for node in graph.nodes:
        stem = strip_sense(compared(node.label))
        signs = {stem, *own_words.get(node.id, ())}
        if node.id not in wiki and signs & in_reference and not signs & said and stem not in understood:
            yield f"{roles[node.id]} {node.label}" if node.constant else node.label
