"""Possible links from a concept to the closed-class words and punctuation that signal it without spelling it."""

from __future__ import annotations

from collections.abc import Iterator

from amrcore._text.word_lists import PERSONAL_PRONOUNS, QUESTION_WORDS
from amrcore.align._draft import Draft
from amrcore.align._placement import Link
from amrcore.align._spelling import AUXILIARIES

# For each label, its sure cues and then, after a bar, its doubtful ones. An underscore joins a phrase.
_OTHER_PRONOUN_FORMS = {
    "i": "im ive i'm i've",
    "you": "u ur youre youve ya thou thee thy",
    "he": "hes",
    "she": "shes",
    "we": "| 's lets",
    "they": "theyre em",
}
_PERSONAL_PRONOUNS = {
    concept: " ".join((*PERSONAL_PRONOUNS[concept].forms, others)) for concept, others in _OTHER_PRONOUN_FORMS.items()
}
_CUES = {
    **_PERSONAL_PRONOUNS,
    "it": "its itself",
    "this": "these",
    "that": "those thats",
    "-": """not n't nt no never without non neither nor none cannot dont doesnt didnt cant wont isnt arent wasnt havent
        | nothing nobody nowhere unless hardly lack free negative absence nope unable 't""",
    "+": "please pls | kindly",
    "interrogative": "? whether | if",
    "other": "al al. else others",
    "request-confirmation-91": "| ? right",
    "describe-01": "| ( [ as",
    "ever": "never",
    "amr-unknown": " ".join((*sorted(QUESTION_WORDS), "whats")),
    "amr-choice": "or",
    "truth-value": "whether if",
    "person": "people persons | those who whoever one ones someone anyone",
    "thing": "| what how whatever something why",
    "cause-01": """because so why therefore thus hence since due consequently cuz thereby
        | as thanks result reason then accordingly given""",
    "infer-01": "so therefore thus then hence | must",
    "possible-01": "can could may might ca cannot cant able unable perhaps maybe | ability potential potentially",
    "possible": "can could may might cannot able unable perhaps maybe | ability potential potentially",
    "capable-01": "able ability unable inability | can",
    "permit-01": "| may can",
    "obligate-01": "must have_to has_to had_to having_to got_to gotta | shall need should have",
    "recommend-01": "should ought | better shall supposed",
    "contrast-01": "but however whereas while yet conversely | although though other_hand instead unlike",
    "have-concession-91": """but although though despite however yet nevertheless nonetheless anyway
        | still even while spite""",
    "have-condition-91": "if unless otherwise | when then",
    "have-purpose-91": "| for to",
    "instead-of-91": "instead_of instead rather_than | rather",
    "regardless-91": "regardless no_matter irrespective | whether whatever",
    "include-91": "among amongst | of out_of",
    "except-01": "besides | but apart other_than",
    "resemble-01": "like similar similarly unlike likewise alike as_if | as",
    "exemplify-01": "for_example for_instance e.g. example instance such_as",
    "mean-01": "i.e. namely | : ( -- —",
    "say-01": "according_to",
    "have-03": "| with 's without 've",
    "wear-01": "| in with",
    "all": "| each every",
    "use-01": "| with via",
    "be-located-at-91": "| in on at there where inside",
    "be-temporally-at-91": "| in on at when",
    "be-from-91": "from",
    "relative-position": "| from away",
    "rate-entity-91": "per every each | / a an",
    "percentage-entity": "% percent per_cent percentage pct",
    "dollar": "$ us$ usd",
    "pound": "£ lb lbs",
    "euro": "€ eur",
    "yen": "¥",
    "before": "ago earlier prior previously previous | last past ahead",
    "after": "later following afterwards afterward | post",
    "equal": "as",
    "slash": "/",
    "between": "| - to –",
    "value-interval": "between | - to –",
    "date-interval": "between | - to – from",
    "ratio-of": "| / :",
    "more-than": "| over >",
    "less-than": "| under <",
    "and": "and & as_well_as plus et | , ; / with while -- - nor",
    "or": "or nor | / ,",
    "multi-sentence": "| . ; ! ? : -- — - , ...",
}
_SURE, _DOUBTFUL = 8.0, 1.0
_CONNECTIVES = ("and", "or", "multi-sentence", "slash", "amr-choice", "between", "value-interval", "date-interval")


def _parse(listing: str) -> dict[str, list[tuple[list[str], float]]]:
    by_first_word: dict[str, list[tuple[list[str], float]]] = {}
    for cues, score in zip(listing.split("|"), (_SURE, _DOUBTFUL), strict=False):
        for phrase in (cue.split("_") for cue in cues.split()):
            by_first_word.setdefault(phrase[0], []).append((phrase, score + 2 * (len(phrase) - 1)))
    return by_first_word


_PARSED = {label: _parse(listing) for label, listing in _CUES.items()}


def cue_links(draft: Draft, node: str) -> list[Link]:
    """Score each span that signals the node."""
    label, words = draft.label[node], draft.words
    cues = _PARSED.get(label, {})
    links = [
        Link(start, start + len(phrase), score)
        for start, word in enumerate(words if cues else ())
        for phrase, score in cues.get(word, ())
        if words[start : start + len(phrase)] == phrase
    ]
    if label == "amr-unknown":
        return list(_question_links(draft, node, links))
    if label in _PERSONAL_PRONOUNS and sum(other == label for other in draft.label.values()) == 1:
        return [link._replace(score=link.score + 4) for link in sorted(links, key=lambda link: -link.score)[:1]]
    if label in _CONNECTIVES:
        return list(_connective_links(draft, node, links))
    return links


def has_cues(label: str) -> bool:
    """Tell whether a label is one that grammar says, often with no word of its own."""
    return label in _CUES


def is_only_cued(label: str) -> bool:
    """Tell whether a label's cues are all the words that can evoke it."""
    return label in _PERSONAL_PRONOUNS or label in ("-", "+", "and", "or", "multi-sentence", "amr-unknown")


def _question_links(draft: Draft, node: str, wh_words: list[Link]) -> Iterator[Link]:
    words = draft.words
    question_marks = [Link(i, i + 1, _SURE) for i, word in enumerate(words) if "?" in word and not word.strip("?!")]
    if draft.parents(node, ":polarity"):
        yield from question_marks or [Link(i, i + 1, _SURE) for i, word in enumerate(words) if word in AUXILIARIES][:1]
        return
    for start, end, score in wh_words:
        counts = words[start] == "how" and words[end : end + 1] in (["many"], ["much"]) and draft.free[end]
        yield Link(start, end + counts, score + (start == 0))
    if not wh_words:
        yield from question_marks


def _connective_links(draft: Draft, node: str, links: list[Link]) -> Iterator[Link]:
    """A connective stands between the last two things that it joins, and punctuation counts only there."""
    operands = [child for role, child in draft.outgoing[node] if role.startswith((":op", ":snt"))]
    extents = sorted(extent for child in operands if (extent := _extent(draft, child)))
    for link in links:
        if len(extents) < 2:
            if link.score >= _SURE:
                yield link._replace(score=link.score - 2 + 3 * bool(extents and link.start < extents[0][1]))
            continue
        (before, _, before_end), (after, after_start, _) = extents[-2:]
        if before < link.start < after:
            ends_sentence = draft.label[node] == "multi-sentence" and draft.words[link.start] in ".;!?"
            yield link._replace(score=link.score + 2 + 2 * (before_end <= link.start < after_start) + 2 * ends_sentence)
        elif extents[0][0] < link.start < after:
            yield link._replace(score=link.score + 1)
        elif link.score >= _SURE:
            yield link._replace(score=link.score - 4)


def _extent(draft: Draft, node: str) -> tuple[int, int, int] | None:
    """Where the topmost aligned node of a subtree stands, and where the subtree starts and ends."""
    subtree = [node]
    for parent in subtree:
        subtree += dict.fromkeys(c for c in draft.neighbours[parent] if draft.written_under.get(c) == parent)
    spans = [draft.span_of[member] for member in subtree if member in draft.span_of]
    return (spans[0].start, min(span.start for span in spans), max(span.end for span in spans)) if spans else None
