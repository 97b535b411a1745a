"""Filling the grammar's tables from aligned sentences (Flanigan 2018, section 5.4)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterator, Sequence
from itertools import pairwise

from amrcore._text.markup import is_markup
from amrcore.english import country_of, lemmas, lemmatize
from generation._common.concepts import resembles
from generation._common.words import FUNCTION_WORDS, PRONOUNS, word_class
from generation.transducer import _mentions
from generation.transducer._aligned_tree import AlignedFragment, AlignedTree
from generation.transducer._constructions import construction_at
from generation.transducer._contexts import Contexts
from generation.transducer._extraction import extract_rules
from generation.transducer._grammar import Correction, Grammar
from generation.transducer._lexicon import Lexicon, same_words, wording
from generation.transducer._synthetic import Example
from generation.transducer._tree import CONJUNCTIONS

SILVER_WEIGHT, GOLD_WEIGHT, CORRECTION_WEIGHT = 1, 3, 9

_LARGEST_FRAGMENT = 5
_LONGEST_WORDING = 4
# A wording with less than this share is news, and becomes a correction.
_USUAL_SHARE_FOR_A_PERSON, _USUAL_SHARE_FOR_AN_ALIGNER = 0.5, 0.03


def _is_learnable(entry: AlignedFragment) -> bool:
    """Names and numbers are copied from the graph, so only a name's adjective ("Chinese") is learnt."""
    fragment, words = entry.fragment, entry.text.split()
    if not words or len(fragment.nodes) > _LARGEST_FRAGMENT or any(map(is_markup, words)):
        return False
    if fragment.construction == "name":
        name = fragment.nodes[-1].name
        return name.lower() != entry.text.lower() and (entry.span.by_person or country_of(words) == tuple(name.split()))
    if fragment.construction in ("number", "date"):
        return False
    spelt_out = (node.name or (node.constant and node.label[0] != ":" and node.label != "1") for node in fragment.nodes)
    if any(spelt_out):
        return False
    return entry.span.by_person or (
        len(words) <= _LONGEST_WORDING and words[0][0].isalnum() and words[-1][-1].isalnum()
    )


def _wording(entry: AlignedFragment) -> str:
    if entry.fragment.construction == "name" and entry.text[-1:].islower() and country_of(entry.text.split()):
        return wording(entry.text.title(), "NNS" if entry.text.endswith("ns") else "JJ")
    return wording(entry.text, entry.tag)


def count_words(grammar: Grammar, aligned: AlignedTree, weight: int) -> None:
    """The first pass, which fills the tables that the contexts of the second rest on."""
    for entry in filter(_is_learnable, aligned.fragments):
        grammar.wordings.add(
            [entry.fragment.key], _wording(entry), CORRECTION_WEIGHT if entry.span.by_person else weight
        )
    for word, tag in zip(aligned.words, aligned.tags, strict=True):
        if word.isalpha() and word.islower() and word_class(tag) in "NVJR" and not tag.startswith("NNP"):
            lemma = lemmatize(word, tag)
            if lemma != word or tag not in ("VBG", "VBZ", "JJR", "JJS"):
                grammar.forms.add([lemma], wording(word, tag), 1)
    for reference, pronoun in aligned.pronouns:
        outcome = _mentions.SPOKEN if pronoun else _mentions.SILENT
        grammar.mentions.add(_mentions.reference_contexts(reference), outcome, weight)
        if pronoun and reference.referent.label not in PRONOUNS:
            grammar.mentions.add(_mentions.pronoun_contexts(reference.referent), pronoun, weight)
    spoken = {lemmas(word)[0] for word in aligned.words if word.islower()}
    for node in aligned.root.top_down():
        if (named := construction_at(node)) and named.construction == "name" and not node.name:
            is_spoken = (
                any(e.fragment.nodes == (node,) for e in aligned.fragments) and node.label.split("-")[-1] in spoken
            )
            grammar.mentions.add(
                _mentions.type_contexts(node), _mentions.SPOKEN if is_spoken else _mentions.SILENT, weight
            )


def count_rules(grammar: Grammar, lexicon: Lexicon, aligned: AlignedTree, weight: int) -> Iterator[Example]:
    """The second pass. Yields the synthetic rule model's examples."""
    contexts = Contexts(aligned.root, lexicon)
    for node in aligned.root.top_down():
        grammar.matches.add([fragment.key for fragment in lexicon.matches(node)], "", weight)
    for entry in filter(_is_learnable, aligned.fragments):
        grammar.choices.add(contexts.choice(entry.fragment), _wording(entry), weight)
        if entry.fragment.construction != "name":
            grammar.tags.add(contexts.tag(entry.fragment), entry.tag, weight)

    for entry, arrangement in extract_rules(aligned):
        fragment, learnable = entry.fragment, _is_learnable(entry)
        tag = _wording(entry).partition("\t")[2] if learnable else entry.tag
        grammar.openings.add(contexts.opening(fragment, tag, entry.text), arrangement.opening, weight)
        if len(arrangement.arguments) == len(fragment.slots):
            grammar.abstract.add([f"{tag} {fragment.slot_labels}"], arrangement.encode(), weight)
            if learnable:
                rule = f"{_wording(entry)}\t{arrangement.encode()}"
                grammar.basic.add([f"{fragment.key}\t{fragment.slot_labels}"], rule, weight)
        for (first, one), (second, other) in pairwise(arrangement.arguments):
            if one.side == other.side and tag != "CC":
                grammar.orders.add(
                    *contexts.order(tag, one.side, fragment.slots[first], fragment.slots[second]), weight
                )
        example = []
        for index, placement in arrangement.arguments:
            slot = fragment.slots[index]
            grammar.placements.add(contexts.placement(fragment, tag, slot), placement.encode(), weight)
            example.append((contexts.argument(fragment, entry.text, tag, slot), placement))
        if example:
            yield example


def note_corrections(grammar: Grammar, vocabulary: Container[str], trees: Sequence[AlignedTree]) -> None:
    """Let new words for a fragment replace its usual ones. Call this before the sentences are counted.

    Counts alone would not do: one correction weighs nothing against a thousand sentences and the language model.
    """
    lexicon = Lexicon(grammar, vocabulary)
    by_key: dict[str, list[AlignedFragment]] = {}
    for aligned in trees:
        for entry in filter(_is_learnable, aligned.fragments):
            by_key.setdefault(entry.fragment.key, []).append(entry)
    for key, entries in by_key.items():
        entries = [entry for entry in entries if entry.span.by_person] or entries
        votes = Counter(tuple(lemmas(word)[0] for word in entry.text.split()) for entry in reversed(entries))
        winner = " ".join(votes.most_common(1)[0][0])
        entry = next(entry for entry in reversed(entries) if same_words(entry.text, winner) or len(votes) == 1)
        _note_correction(grammar, lexicon, key, entry)


def _note_correction(grammar: Grammar, lexicon: Lexicon, key: str, entry: AlignedFragment) -> None:
    by_person, earlier = entry.span.by_person, grammar.corrections.get(key)
    if earlier and (same_words(earlier.text, entry.text) or earlier.by_person > by_person):
        return
    options = lexicon.realisations(key)
    usual = options[0].text.lower() if options else ""
    # Which of "he" and "him", or of "no" and "not", is right depends on the sentence.
    is_grammar = [FUNCTION_WORDS.issuperset(text.lower().split()) for text in (entry.text, usual)]
    is_vague = key in ("person", "thing", *CONJUNCTIONS) or key.endswith("-91") or "\n" in key
    if (is_grammar[0] and is_grammar[1] and usual) or (not by_person and (any(is_grammar) or is_vague)):
        return
    share = sum(option.probability for option in options if same_words(option.text, entry.text))
    akin = resembles(key.partition("\n")[0], entry.text)
    is_new_fragment = "\n" in key and not lexicon.use(key)
    if by_person:
        is_news = share < _USUAL_SHARE_FOR_A_PERSON or is_new_fragment
    else:
        is_news = share < _USUAL_SHARE_FOR_AN_ALIGNER and not akin
    if is_news:
        exclusive = not entry.fragment.head.is_frame or not (share or akin) or earlier is not None
        text, tag = _wording(entry).split("\t")
        grammar.corrections[key] = Correction(text, tag, exclusive, by_person)
        if earlier and akin:
            del grammar.corrections[key]  # the concept's own word is back


def prune(grammar: Grammar) -> None:
    """Forget what only a silver sentence or two showed."""
    for table in (grammar.basic, grammar.abstract, grammar.orders):
        table.drop_contexts_below(GOLD_WEIGHT)
    for table in (grammar.placements, grammar.openings, grammar.tags, grammar.choices, grammar.mentions):
        table.drop_contexts_below(2 * SILVER_WEIGHT)
