"""Two steps after decoding, for what scores of single spans and edges cannot see. The thesis has neither."""

from __future__ import annotations

from dataclasses import replace

from parsing._common.fragments import Decomposition, Fragment, Link, Placed, Position
from parsing.jamr._features import sureness
from parsing.jamr._words import Words

_PRONOUNS = frozenset("i you we he she they".split())
_MOODS = frozenset(("amr-unknown", "amr-choice", "interrogative", "request-confirmation-91", "imperative"))
_QUOTES = frozenset(('"', "''", "``", "“", "”"))
_AUXILIARIES = ("aux", "aux:pass", "cop")


def with_pronouns_merged(parse: Decomposition) -> Decomposition:
    """A repeated pronoun becomes a re-entrancy. Only those with no outgoing edge are merged, so no cycle can form."""
    links = [*parse.links]
    sources = {link.source for link in links}
    first: dict[str, Position] = {}
    merged: dict[Position, Position] = {}
    for index, span in enumerate(parse.spans):
        fragment = span.fragment
        sources.update((index, source) for source, _, _ in fragment.edges)
        for node, label in enumerate(fragment.labels):
            can_merge = label in _PRONOUNS and not fragment.constants[node] and (index, node) not in sources
            if can_merge and first.setdefault(label, (index, node)) != (index, node):
                merged[index, node] = first[label]
        cut = (edge for edge in fragment.edges if (index, edge[2]) in merged)
        links += [Link((index, s), role, (index, t), probability=span.probability) for s, role, t in cut]
    if not merged:
        return parse

    spans: list[Placed] = []
    moved: dict[Position, Position] = {}
    for index, span in enumerate(parse.spans):
        if kept := [node for node in range(len(span.fragment.labels)) if (index, node) not in merged]:
            moved.update({(index, node): (len(spans), number) for number, node in enumerate(kept)})
            spans.append(replace(span, fragment=span.fragment.only(kept)))
    moved.update({later: moved[earlier] for later, earlier in merged.items()})
    links = [replace(link, source=moved[link.source], target=moved[link.target]) for link in links]
    return replace(parse, spans=tuple(spans), links=tuple(links), top=parse.top and moved[parse.top])


def with_question_marked(parse: Decomposition, words: Words) -> Decomposition:
    """A question that asks for nothing else asks for the polarity of its focus."""
    labels = {label for span in parse.spans for label in span.fragment.labels}
    evoking = {word for span in parse.spans for word in range(span.start, span.end)}
    cue = _question_cue(words)
    if cue is None or cue in evoking or parse.top is None or labels & _MOODS:
        return parse
    unknown = Placed(cue, cue + 1, Fragment.concept("amr-unknown"), sureness(0.0))
    link = Link(parse.top, ":polarity", (len(parse.spans), 0), probability=sureness(0.0))
    return replace(parse, spans=(*parse.spans, unknown), links=(*parse.links, link))


def _question_cue(words: Words) -> int | None:
    """A final question mark, or, where there is no final punctuation, an auxiliary that comes before its subject."""
    last = len(words) - 1 - (words.lowered[-1] in _QUOTES)
    if words.lowered[last] == "?":
        # A question that is quoted inside the sentence is not about the focus.
        return last if last == len(words) - 1 or _QUOTES.isdisjoint(words.lowered[1:last]) else None
    is_inverted = words.relations[0] in _AUXILIARIES and any(
        head == words.heads[0] and relation.startswith("nsubj")
        for head, relation in zip(words.heads, words.relations, strict=True)
    )
    return 0 if is_inverted and words.lowered[-1].isalnum() else None
