"""The words that people chose for concepts.

A few corrections cannot teach the network a synonym. But it copies well, so it is shown the word for the concept.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from amrcore.alignment import Alignment
from amrcore.engine import Candidate
from amrcore.english import lemmatize, tag
from amrcore.graph import Graph, strip_sense
from amrcore.record import Record
from generation._common.concepts import GLOSSES, is_wordless, resembles
from generation._common.words import FUNCTION_WORDS
from generation.coverage import coverage
from generation.explanation import ExplainedCandidate
from generation.neural._uses import Use, tag_for, use_of

_MOST_WORDS = 5
_WIDEST_GAP = 2
_MOST_USES = 30
_OWN_NAME = ""


def updated_wordings(earlier: Mapping[str, str], corrections: Sequence[Record]) -> dict[str, str]:
    """Each concept gets the words that people aligned to it most often, or of equals the latest."""
    votes: dict[str, Counter[str]] = {}
    for record in reversed(corrections):
        for concept, words, _ in _chosen(record):
            votes.setdefault(concept, Counter())[words] += 1
    chosen = {**earlier, **{concept: own.most_common(1)[0][0] for concept, own in votes.items()}}
    return {concept: words for concept, words in chosen.items() if words != _OWN_NAME}


def updated_uses(
    wordings: Mapping[str, str], uses: Mapping[str, Sequence[Use]], corrections: Sequence[Record]
) -> dict[str, list[Use]]:
    """The latest uses of the words that stand after some corrections, given the earlier words and their uses."""
    standing = updated_wordings(wordings, corrections)
    found = {concept: list(own) for concept, own in uses.items() if standing.get(concept) == wordings.get(concept)}
    for record in corrections:
        for concept, words, use in _chosen(record):
            if words == standing.get(concept) and use not in found.setdefault(concept, []):
                found[concept].append(use)
    return {concept: own[-_MOST_USES:] for concept, own in found.items()}


def says(text: str, wording: str) -> bool:
    """Tell whether a text has some form of each word, in order and close together.

    >>> says("She gave it up.", "give up"), says("He kicked, and then filled the bucket.", "kick the bucket")
    (True, False)
    """
    words = re.findall(r"[\w'-]+", text)
    first, *others = wording.lower().split()
    ends = [place for place, word in enumerate(words) if _is_form(first, word)]
    for wanted in others:
        near = {place for end in ends for place in range(end + 1, min(end + 2 + _WIDEST_GAP, len(words)))}
        ends = [place for place in near if _is_form(wanted, words[place])]
    return bool(ends)


def _is_form(wanted: str, word: str) -> bool:
    return word.lower() == wanted or (wanted not in FUNCTION_WORDS and resembles(wanted, word))


def as_worded(
    graph: Graph, synonyms: Mapping[str, str], found: Sequence[Candidate], plain: Sequence[Candidate]
) -> list[Candidate]:
    """The candidates that have the most synonyms, of those that lose no more than the ``plain`` ones.

    Part of a phrase means something else, so each node must have its synonym whole, or else its concept's own word.
    """
    fewest = min(coverage(graph, candidate.text).faults for candidate in plain)
    worded = []
    for candidate in found:
        said = {node: words for node, words in synonyms.items() if says(candidate.text, words)}
        checked = coverage(graph, candidate.text, said)
        if said and checked.faults <= fewest and not any(fact.nodes[0] in synonyms for fact in checked.missing):
            worded.append(ExplainedCandidate(candidate.text, candidate.score, reworded=tuple(said), synonyms=said))
    most = max((len(each.synonyms) for each in worded), default=0)
    return [each for each in worded if len(each.synonyms) == most]


def _chosen(record: Record) -> Iterator[tuple[str, str, Use]]:
    spans = [span for span in record.concept_spans if span.by_person and len(span.nodes) == 1]
    words = record.require_sentence().words
    tags = list(tag(words)) if spans else []
    for span in spans:
        node = record.graph[span.nodes[0]]
        is_named = any(edge.role == ":name" for edge in record.graph.outgoing(node.id))
        if node.constant or is_named or not _is_content(node.label):
            continue
        tags[span.end - 1] = tag_for(node.label, tags[span.end - 1])
        if resembles(node.label, " ".join(words[place] for place in span.tokens)):
            yield node.label, _OWN_NAME, use_of(record.graph, node.id, None)
        elif 0 < len(places := _phrase(record, span, tags)) <= _MOST_WORDS:
            head = places[0] if tags[places[0]].startswith("VB") else places[-1]
            forms = (lemmatize(words[at], tags[at]) if at == head else words[at].lower() for at in places)
            yield node.label, " ".join(forms), use_of(record.graph, node.id, tags[head])


def _phrase(record: Record, span: Alignment, tags: Sequence[str]) -> range:
    """The tokens of a span that belong to its concept in any sentence.

    A verb takes its particle, and an object that has no node: a person who aligns "kicked" to die-01 and deletes the
    bucket has taught the whole idiom.
    """
    words = [word.lower() for word in record.require_sentence().words]
    content = [place for place in span.tokens if words[place] not in FUNCTION_WORDS]
    if not content:
        return range(0)
    end = content[-1] + 1
    if tags[content[0]].startswith("VB"):
        others = {token for other in record.concept_spans if other != span for token in other.tokens}
        for place in range(end, len(words)):
            if place in others or not tags[place].startswith(("DT", "RP", "NN", "JJ")):
                break
            if tags[place].startswith(("RP", "NN")):
                end = place + 1
    is_prepositional = tags[span.start] == "IN" and len(span.tokens) > 2  # "under the weather"
    return range(span.start if is_prepositional else content[0], end)


def _is_content(concept: str) -> bool:
    """The words for any other depend on the sentence."""
    return not (is_wordless(concept) or concept in GLOSSES or strip_sense(concept) in (*FUNCTION_WORDS, "name"))
