"""JAMR's rule aligner: Flanigan (2018), section 2.6 and Table 2.1.

Each rule makes one pass over the nodes in written order, and a fragment takes the first free span that matches.
Lemmas come from `amrcore.english`, not WordNet. The table gives the numbers 12 and 14 to two rules each.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import permutations

from amrcore._text.word_lists import MONTHS
from amrcore.align._draft import Draft
from amrcore.align._spelling import ROLE_FRAMES, shared_prefix, squash
from amrcore.english import lemmas

_SHORTEST_FUZZY_MATCH = 4
_MINUS_TOKENS = ("no", "not", "non", "nt", "n't")


def apply_rules(draft: Draft) -> None:
    """Run the rules in the table's order. Some nodes may be left unaligned."""
    for match in _MATCHING_RULES:
        for node in draft.unaligned():
            for start, end in match(draft, node):
                if draft.is_free(start, end):
                    draft.open(start, end, _fragment(draft, node))
                    break
    for hosts in _UPDATING_RULES:
        for node in draft.unaligned():
            draft.join(node, hosts(draft, node))


def _fragment(draft: Draft, node: str) -> list[str]:
    if draft.label[node] == "name":
        return [node, *draft.ops(node)]
    if draft.label[node] == "date-entity":
        return [node, *draft.children(node, ":day", ":month", ":year")]
    return [node]


def _name_words(draft: Draft, node: str) -> list[str]:
    return [draft.stem[op] for op in draft.ops(node)] if draft.label[node] == "name" else []


def _spelling(words: Sequence[str], texts: Iterable[str]) -> list[tuple[int, int]]:
    """Find the spans whose words, run together, make one of the texts."""
    found = []
    for text in texts:
        for start, word in enumerate(words):
            spelt, end = word, start + 1
            while spelt and spelt != text and text.startswith(spelt) and end < len(words):
                spelt, end = spelt + words[end], end + 1
            if text and spelt == text:
                found.append((start, end))
    return sorted(found)


def _fuzzy_matches(draft: Draft, label: str) -> list[int]:
    lengths = [shared_prefix(word, label) for word in draft.words]
    longest = max(*lengths, _SHORTEST_FUZZY_MATCH)
    return [index for index, length in enumerate(lengths) if length == longest]


def _named_entity(draft: Draft, node: str) -> Iterable[tuple[int, int]]:
    name = "".join(_name_words(draft, node))
    return _spelling(draft.words, [name]) if name else ()


def _named_entity_acronym(draft: Draft, node: str) -> Iterable[tuple[int, int]]:
    name = _name_words(draft, node)
    if len(name) < 2:
        return ()
    return _spelling([squash(word) for word in draft.words], ["".join(word[:1] for word in name)])


def _fuzzy_named_entity(draft: Draft, node: str) -> Iterator[tuple[int, int]]:
    matches = [_fuzzy_matches(draft, word) for word in _name_words(draft, node)]
    for start in matches[0] if matches else ():
        if all(start + offset in indexes for offset, indexes in enumerate(matches)):
            yield start, start + len(matches)


def _date_entity(draft: Draft, node: str) -> Iterable[tuple[int, int]]:
    if draft.label[node] != "date-entity":
        return ()
    parts = [
        _date_part_spellings(role, draft.stem[child])
        for role in (":day", ":month", ":year")
        for child in draft.children(node, role)[:1]
    ]
    texts: set[str] = set()
    for order in permutations(parts):
        beginnings = {""}
        for spellings in order:
            beginnings = {beginning + spelling for beginning in beginnings for spelling in spellings}
        texts |= beginnings
    return _spelling([squash(word) for word in draft.words], texts)


def _date_part_spellings(role: str, value: str) -> set[str]:
    if role == ":year":
        return {value, value[-2:]}
    spellings = {value, value.zfill(2)}
    for number, month in enumerate(MONTHS, 1):
        if role == ":month" and value == str(number):
            spellings |= {month, month[:3]}
    return spellings


def _minus_polarity_token(draft: Draft, node: str) -> Iterable[tuple[int, int]]:
    if draft.label[node] != "-":
        return ()
    return [(index, index + 1) for index, word in enumerate(draft.words) if word in _MINUS_TOKENS]


def _single_concept(draft: Draft, node: str) -> Iterable[tuple[int, int]]:
    if not _is_single(draft, node):
        return ()
    stem = draft.stem[node]
    return [(index, index + 1) for index, word in enumerate(draft.words) if word == stem or stem in lemmas(word)]


def _fuzzy_single_concept(draft: Draft, node: str) -> Iterable[tuple[int, int]]:
    if not _is_single(draft, node) or draft.label[node] in ROLE_FRAMES:
        return ()
    return [(index, index + 1) for index in _fuzzy_matches(draft, draft.stem[node])]


def _is_single(draft: Draft, node: str) -> bool:
    """A wiki title and a minus have rules of their own, and would otherwise take a name's word or a hyphen."""
    return draft.label[node] != "-" and not draft.parents(node, ":wiki") and len(_fragment(draft, node)) == 1


def _united_states(draft: Draft, node: str) -> Iterable[tuple[int, int]]:
    return _spelling(draft.words, ("us", "u.s.")) if _name_words(draft, node)[:2] == ["united", "states"] else ()


def entity_type(draft: Draft, node: str) -> list[str]:
    """Rule 9: an entity's type goes with its name."""
    return draft.children(node, ":name")


def quantity(draft: Draft, node: str) -> list[str]:
    """Rule 10: a quantity goes with its unit."""
    return draft.children(node, ":unit") if draft.label[node].endswith("-quantity") else []


def person_of_thing_of(draft: Draft, node: str) -> list[str]:
    """Rule 11: a person or thing goes with a concept that is written under it with an inverted role."""
    if draft.label[node] not in ("person", "thing"):
        return []
    return [source for _, source in draft.incoming[node] if draft.written_under.get(source) == node]


def _person(draft: Draft, node: str) -> list[str]:
    if draft.label[node] != "person":
        return []
    below = [other for other in draft.neighbours[node] if other != draft.written_under.get(node)]
    return below if len(below) == 1 else []


def _government_organization(draft: Draft, node: str) -> list[str]:
    return [
        target
        for role, target in draft.outgoing[node]
        if re.fullmatch(r":ARG\d+", role)
        and draft.label[target] == "government-organization"
        and draft.written_under.get(node) == target
    ]


def _minus_polarity_prefix(draft: Draft, node: str) -> list[str]:
    negated = draft.parents(node, ":polarity") if draft.label[node] == "-" else []
    return [parent for parent in negated if draft.word_of(parent).startswith(("un", "in", "il"))]


def _degree(draft: Draft, node: str) -> list[str]:
    return [parent for parent in draft.parents(node, ":degree") if draft.word_of(parent).endswith("est")]


def _have_role_arg2(draft: Draft, node: str) -> list[str]:
    return draft.children(node, ":ARG2") if draft.label[node] in ROLE_FRAMES else []


def _have_role_arg1(draft: Draft, node: str) -> list[str]:
    return draft.children(node, ":ARG1") if draft.label[node] in ROLE_FRAMES else []


def wiki(draft: Draft, node: str) -> list[str]:
    """Rule 16: a wiki title goes with its entity."""
    return draft.parents(node, ":wiki")


_MATCHING_RULES: tuple[Callable[[Draft, str], Iterable[tuple[int, int]]], ...] = (
    _named_entity,
    _named_entity_acronym,
    _fuzzy_named_entity,
    _date_entity,
    _minus_polarity_token,
    _single_concept,
    _fuzzy_single_concept,
    _united_states,
)
_UPDATING_RULES: tuple[Callable[[Draft, str], list[str]], ...] = (
    entity_type,
    quantity,
    person_of_thing_of,
    _person,
    _government_organization,
    _minus_polarity_prefix,
    _degree,
    _have_role_arg2,
    _have_role_arg1,
    wiki,
)
