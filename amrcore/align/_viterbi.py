"""Aligning with the EM table alone: each node takes its likeliest word."""

from __future__ import annotations

from amrcore.align._draft import Draft
from amrcore.align._placement import nearby_nodes, pull
from amrcore.align._translation import LinkTable

_NULL_LIKELIHOOD = 0.02


def align_by_table(draft: Draft, table: LinkTable) -> None:
    """Model 1 cannot tell two tokens of one word apart, so closeness in the graph does that."""
    tokens: dict[str, list[int]] = {}
    for index, word in enumerate(draft.words):
        if draft.free[index]:
            tokens.setdefault(word, []).append(index)
    choices = {}
    for node in draft.unaligned() if tokens else ():
        likelihoods = {word: table.likelihood(draft, node, word) for word in tokens}
        word = max(likelihoods, key=likelihoods.__getitem__)
        if likelihoods[word] > _NULL_LIKELIHOOD:
            choices[node] = tokens[word]

    for node in sorted(choices, key=lambda node: len(choices[node])):
        nearby = nearby_nodes(draft, [node])
        index = max(choices[node], key=lambda i: (not _holds_twin(draft, i, node), pull(draft, nearby, i, i + 1)))
        if draft.free[index]:
            draft.open(index, index + 1, [node])
        else:
            draft.add(draft.span_at[index], [node])


def _holds_twin(draft: Draft, index: int, node: str) -> bool:
    span = draft.span_at.get(index)
    return span is not None and any(draft.label[other] == draft.label[node] for other in span.nodes)
