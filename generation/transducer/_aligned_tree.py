"""A training sentence's tree, cut into fragments that each have a span of words (section 5.4.1, steps 1 and 2).

Departure: the tree is the one that generation would choose, not the one that the annotator wrote.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from amrcore.english import tag
from amrcore.record import Record
from generation._common.words import PRONOUN_OF, PRONOUNS, REFLEXIVES, spell_out, word_class
from generation.transducer._constructions import construction_at
from generation.transducer._fragments import Fragment, fragment_at
from generation.transducer._handwritten import literal_realisations
from generation.transducer._mentions import can_be_spoken, pronoun_leaf
from generation.transducer._tree import Reference, Tree, spanning_tree

_FARTHEST_PRONOUN = 6
_THIRD_PERSON = ("he", "she", "it", "they")
_PRONOUN_OF = PRONOUN_OF | {reflexive: pronoun for pronoun, reflexive in REFLEXIVES.items()}


@dataclass(frozen=True, eq=False)
class Span:
    """The tokens of one alignment. Nodes that were aligned together share one."""

    start: int
    end: int
    by_person: bool = False


@dataclass(frozen=True)
class AlignedFragment:
    fragment: Fragment
    span: Span
    text: str
    tag: str


@dataclass
class AlignedTree:
    """``fragments`` are top down. ``pronouns`` gives each re-entrancy's pronoun, or "" if it had none."""

    root: Tree
    words: list[str]
    tags: list[str]
    fragments: list[AlignedFragment] = field(default_factory=list)
    pronouns: list[tuple[Reference, str]] = field(default_factory=list)


def align_tree(record: Record) -> AlignedTree:
    root, references = spanning_tree(record.graph)
    tokens = record.require_sentence().words
    aligned = AlignedTree(root, spell_out(tokens), tag(tokens))
    spans = _spans(record, root)
    _find_pronouns(aligned, list(filter(can_be_spoken, references)), spans)

    groups: dict[Span, list[Tree]] = {}
    for node, span in spans.items():
        groups.setdefault(span, []).append(node)
    covered: set[Tree] = set()
    taken: set[int] = set()
    for node in root.top_down():
        if node not in covered and (found := _fragment(node, spans, groups)):
            fragment, span = found
            covered.update(fragment.nodes)
            # Parts of an alignment that the tree does not connect cannot all have its words.
            if taken.isdisjoint(range(span.start, span.end)):
                taken.update(range(span.start, span.end))
                aligned.fragments.append(_worded(fragment, span, aligned))
    return aligned


def _spans(record: Record, root: Tree) -> dict[Tree, Span]:
    by_id: dict[str, Span] = {}
    for alignment in sorted(record.concept_spans, key=lambda alignment: not alignment.by_person):
        end = alignment.start + 1
        while end in alignment.tokens:  # a rule's words have no gaps
            end += 1
        span = Span(alignment.start, end, alignment.by_person)
        for node_id in alignment.nodes:
            by_id.setdefault(node_id, span)
    spans = {}
    for node in root.top_down():
        if found := list(dict.fromkeys(by_id[node_id] for node_id in node.ids if node_id in by_id)):
            spans[node] = _hull(found) if node.name else found[0]
    return spans


def _hull(spans: Sequence[Span]) -> Span:
    if len(set(spans)) == 1:
        return spans[0]
    return Span(min(s.start for s in spans), max(s.end for s in spans), any(s.by_person for s in spans))


def _find_pronouns(aligned: AlignedTree, references: list[Reference], spans: dict[Tree, Span]) -> None:
    """Give each mention the nearest pronoun that fits it. A pronoun node is one of its own mentions."""
    movable = {
        reference.referent: None
        for reference in references
        if reference.referent.label in PRONOUNS and (span := spans.get(reference.referent)) and not span.by_person
    }
    used = {index for node, span in spans.items() if node not in movable for index in range(span.start, span.end)}
    free = {
        index: _PRONOUN_OF[word.lower()]
        for index, word in enumerate(aligned.words)
        if word.lower() in _PRONOUN_OF and index not in used
    }
    own = [Reference(node.parent, node.role, node) for node in movable if node.parent]
    pairs = []
    for mention in own + references:
        anchor = next((spans[node] for node in mention.parent.top_down() if node in spans), None)
        fitting = (mention.referent.label,) if mention.referent.label in PRONOUNS else _THIRD_PERSON
        for index, pronoun in free.items():
            if anchor and pronoun in fitting:
                distance = anchor.start - index if index < anchor.start else index - anchor.end + 1.5
                if mention in own or distance <= _FARTHEST_PRONOUN:
                    pairs.append((distance - 2 * (mention in own), index, mention))
    found: dict[Reference, str] = {}
    for _, index, mention in sorted(pairs, key=lambda pair: pair[:2]):
        if index in free and mention not in found:
            found[mention] = free.pop(index)
            spans[mention.referent if mention in own else pronoun_leaf(mention, found[mention])] = Span(
                index, index + 1
            )
    aligned.pronouns = [(reference, found.get(reference, "")) for reference in references]


def _fragment(node: Tree, spans: dict[Tree, Span], groups: dict[Span, list[Tree]]) -> tuple[Fragment, Span] | None:
    if construction := construction_at(node):
        if construction.head is not node:
            span = spans.get(construction.head)
            if span and set(groups[span]) <= set(construction.nodes):
                return construction, span
        elif construction.construction == "name":
            span = spans.get(construction.nodes[-1])
            if span and spans.get(node, span) is span:
                return construction, span
        elif parts := [spans[part] for part in construction.nodes[1:] or [node] if part in spans]:
            return construction, _hull(parts)
    return (fragment_at(node, groups[spans[node]]), spans[node]) if node in spans else None


def _worded(fragment: Fragment, span: Span, aligned: AlignedTree) -> AlignedFragment:
    words, tags = aligned.words[span.start : span.end], aligned.tags[span.start : span.end]
    if literal := literal_realisations(fragment):
        return AlignedFragment(fragment, span, " ".join(words), literal[0].tag)
    head_tag = next((tag for tag in tags if word_class(tag) == "V" or tag == "MD"), tags[-1])
    text = " ".join(word if _keeps_case(word, span, aligned) else word.lower() for word in words)
    return AlignedFragment(fragment, span, " ".join(text.split()), head_tag.replace("NNP", "NN"))


def _keeps_case(word: str, span: Span, aligned: AlignedTree) -> bool:
    if word.istitle() and word != "I":
        return span.by_person and span.start > 0 and aligned.tags[span.start].startswith("NNP")
    is_acronym = len(word) <= 5 and word.lower() not in _PRONOUN_OF and not " ".join(aligned.words).isupper()
    return word == "I" or (is_acronym and len(word) > 1 and word_class(aligned.tags[span.start]) == "N")
