"""The words that people chose for concepts.

A few corrections cannot teach the network a synonym. But it copies well, so it is shown the word for the concept.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from amrcore.english import lemmatize, tag
from amrcore.graph import strip_sense
from amrcore.record import Record
from generation._common.concepts import GLOSSES, is_wordless, resembles
from generation._common.words import FUNCTION_WORDS

_MOST_WORDS = 3
_OWN_NAME = ""


def updated_wordings(earlier: Mapping[str, str], corrections: Sequence[Record]) -> dict[str, str]:
    """Each concept gets the words that people aligned to it most often, or of equals the latest."""
    votes: dict[str, Counter[str]] = {}
    for record in reversed(corrections):
        for concept, words in _chosen(record):
            votes.setdefault(concept, Counter())[words] += 1
    chosen = {**earlier, **{concept: own.most_common(1)[0][0] for concept, own in votes.items()}}
    return {concept: words for concept, words in chosen.items() if words != _OWN_NAME}


def says(text: str, wording: str) -> bool:
    """Tell whether a text has some form of each word."""
    bare = re.sub(r"[^\w'-]+", " ", text)
    return all(resembles(word, bare) for word in wording.lower().split())


def _chosen(record: Record) -> Iterator[tuple[str, str]]:
    spans = [span for span in record.concept_spans if span.by_person and len(span.nodes) == 1]
    words = record.require_sentence().words
    tags = tag(words) if spans else []
    for span in spans:
        node = record.graph[span.nodes[0]]
        is_named = any(edge.role == ":name" for edge in record.graph.outgoing(node.id))
        if node.constant or is_named or not _is_content(node.label):
            continue
        content = [place for place in span.tokens if words[place].lower() not in FUNCTION_WORDS]
        if resembles(node.label, " ".join(words[place] for place in span.tokens)):
            yield node.label, _OWN_NAME
        elif content and len(places := range(content[0], content[-1] + 1)) <= _MOST_WORDS:
            head = places[0] if tags[places[0]].startswith("VB") else places[-1]
            forms = (lemmatize(words[at], tags[at]) if at == head else words[at].lower() for at in places)
            yield node.label, " ".join(forms)


def _is_content(concept: str) -> bool:
    """The words for any other depend on the sentence."""
    return not (is_wordless(concept) or concept in GLOSSES or strip_sense(concept) in (*FUNCTION_WORDS, "name"))
