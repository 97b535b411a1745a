"""Gold annotations and gold transitions (sections 4.3.2 and 4.3.3, algorithm 6).

Departure: the thesis runs its two ways of finding insertions, by the text and by the dependency tree, side by side.
Here a word is inserted if either finds it. The trees are Universal Dependencies, in which a preposition or an
auxiliary hangs from the word that it serves.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from statistics import median

from amrcore._text.markup import is_markup
from amrcore.english import country_of, lemmatize
from generation._common.words import COPULAS, PREPOSITIONS, PRONOUNS, is_quotation_mark
from generation.transition._bigraph import Bigraph
from generation.transition._features import Item
from generation.transition._lexicon import ADJECTIVE, LITERAL_POS, NAME, NAME_TYPE, TYPE_NAME, simplify
from generation.transition._restructuring import DELETE, KEEP, MERGE, SWAP, is_modal_clause
from generation.transition._syntax import (
    AUXILIARY,
    DELETED,
    EMPTY,
    INFINITIVE,
    NONE,
    OPENING,
    OPERATOR,
    Annotation,
    Choice,
    form_carrier,
    form_of,
    may_exist,
    may_have_subject,
)
from generation.transition._vertex import MODAL, NEGATION, NEVER, Lexeme, Vertex

_LEFT_WORDS = PREPOSITIONS | set(
    "that which who whom whose and order so until before after including behind above below near inside".split()
)
_RIGHT_WORDS = ("'s", "'", "-", "of")
_NEGATIONS = {"no": "no", "without": "without", "non": "non -"}
_INNER_ROLES = (":mod", ":quant", ":poss", ":polarity", ":degree", "have-degree-91:ARG3")
_PAUSES = (",", ":")
_LONGEST_INSERTION = 3
_AUXILIARIES = {
    **dict.fromkeys(("am", "is", "are", "'s", "s"), ("be", "present")),
    **dict.fromkeys(("was", "were"), ("be", "past")),
    **dict.fromkeys(("be", "been", "being"), ("be", NONE)),
    **{"has": ("have", "present"), "have": ("have", "present"), "had": ("have", "past")},
    **{"does": ("do", "present"), "do": ("do", "present"), "did": ("do", "past")},
    **{"will": ("will", "future"), "shall": ("will", "future"), "would": ("will", "past"), "to": ("to", NONE)},
}
_TENSE_OF_TAG = {"VBD": "past", "VBZ": "present", "VBP": "present"}


def gold_restructuring(text: Bigraph, vertex: Vertex, actions: Sequence[str]) -> str:
    """Lines 6 to 13 of the oracle algorithm, within the constraints."""
    action = unconstrained_restructuring(text, vertex)
    return action if action in actions else KEEP


def unconstrained_restructuring(text: Bigraph, vertex: Vertex) -> str:
    parent = vertex.parent
    if not vertex.tokens:
        return DELETE
    if parent is None or not parent.tokens:
        return KEEP
    if not set(vertex.tokens).isdisjoint(parent.tokens):
        return MERGE
    span = [token for below in vertex.bottom_up() for token in below.tokens]
    if is_modal_clause(vertex):
        modal_tag = text.tags[parent.tokens[0]]
        is_inside = min(span) < parent.tokens[0] < vertex.tokens[0] and modal_tag != "RB"
        return SWAP if is_inside or modal_tag == "MD" else KEEP
    is_inside = all(min(span) <= token <= max(span) for below in parent.bottom_up() for token in below.tokens)
    return SWAP if is_inside else KEEP


def gold_lexeme(text: Bigraph, vertex: Vertex, tokens: Sequence[int]) -> Lexeme:
    """The base form of a vertex's words."""
    words = [text.words[token] for token in tokens]
    if vertex.literal == "name":
        name = vertex.spellings[0].lower().split()
        if words != name and text.tags[tokens[-1]] == "JJ" and country_of([text.written[token] for token in tokens]):
            return ADJECTIVE
        kind = vertex.concept.split("-")[-1]
        if len(words) == 1 or kind in name:
            return NAME
        return NAME_TYPE if words[-1].startswith(kind) else TYPE_NAME if words[0].startswith(kind) else NAME
    if vertex.literal:
        return Lexeme(LITERAL_POS[vertex.literal], vertex.spellings[0])
    if vertex.link or (vertex.concept in PRONOUNS and text.tags[tokens[0]].startswith("PRP")):
        return Lexeme("PRP", vertex.concept if vertex.concept in PRONOUNS else "it")
    if vertex.concept in (NEGATION, NEVER):
        return Lexeme("RB", "never" if vertex.concept == NEVER else _NEGATIONS.get(words[0], "not"))
    head = _head(text, tokens)
    pos, place = simplify(text.tags[head]), tokens.index(head)
    if pos in ("VB", "NN"):
        words[place] = "person" if words[place] == "people" else lemmatize(words[place], text.tags[head])
    for number, token in enumerate(tokens):
        if pos == "NN" and 1 < len(words[number]) <= 5 and text.written[token].isupper() and not _shouts(text):
            words[number] = text.written[token]
    return Lexeme(pos, " ".join(words))


def _shouts(text: Bigraph) -> bool:
    return "".join(text.written).isupper()


def _head(text: Bigraph, tokens: Sequence[int]) -> int:
    return (
        tokens[0]
        if text.tags[tokens[0]].startswith(("VB", "MD", "W")) and "-" not in text.words[tokens[0] : tokens[-1]]
        else tokens[-1]
    )


@dataclass
class GoldLink:
    """How a child joins its head. ``before`` and ``after`` are the words of its INSERT-BETWEEN."""

    child: Vertex
    side: str
    form: str
    before: str = ""
    after: str = ""
    pause: str = ""


@dataclass
class Gold:
    """All the second phase's transitions at one vertex."""

    vertex: Vertex
    choice: Choice
    left: list[Item] = field(default_factory=list)
    right: list[Item] = field(default_factory=list)
    links: list[GoldLink] = field(default_factory=list)


class Oracle:
    """Follows a restructured tree bottom up. Each inserted word is claimed once, as ``update`` aligns it."""

    def __init__(self, text: Bigraph, root: Vertex) -> None:
        self._text = text
        self._vertices = root.bottom_up()
        self._claimed = {token for vertex in self._vertices for token in vertex.tokens}
        self._spans: dict[Vertex, list[int]] = {}
        self._forms: dict[Vertex, str] = {}
        self._dependents: dict[int, list[int]] = {}
        for token, head in enumerate(text.heads):
            self._dependents.setdefault(head, []).append(token)

    def transitions(self) -> Iterator[Gold]:
        """A vertex that is kept but has no words teaches nothing."""
        for vertex in self._vertices:
            self._spans[vertex] = sorted(token for child in vertex.children for token in self._spans[child])
            if vertex.link:
                self._spans[vertex], self._forms[vertex] = list(vertex.tokens), "PRP" if vertex.tokens else EMPTY
            elif vertex.deleted and self._spans[vertex]:
                yield self._arranged(Gold(vertex, DELETED), {})
            elif vertex.tokens and not vertex.deleted:
                choice, inserted = self._choice(vertex)
                self._forms[vertex] = form_of(vertex, choice)
                yield self._arranged(Gold(vertex, choice), inserted)
            if carrier := form_carrier(vertex):
                self._forms[vertex] = self._forms.get(carrier, "")

    def _choice(self, vertex: Vertex) -> tuple[Choice, dict[int, str]]:
        """The gold REALIZE and INSERT-CHILD, and the label of each inserted word. An article's is empty."""
        text, lexeme = self._text, gold_lexeme(self._text, vertex, vertex.tokens)
        head = vertex.tokens[-1] if vertex.literal else _head(text, vertex.tokens)
        annotation, inserted = Annotation(lexeme.pos), {}
        if lexeme.pos == "NN":
            article = self._article(vertex, head)
            is_plural = text.tags[head].endswith("S") and not vertex.literal
            denominator = NONE if article is None else text.words[article]
            annotation = Annotation("NN", "plural" if is_plural else "singular", denominator)
            inserted = {} if article is None else {article: ""}
        choice = Choice(lexeme, annotation)
        if lexeme.pos == "VB" or (lexeme.pos not in ("MD", "CC") and may_have_subject(vertex)) or may_exist(vertex):
            auxiliaries = self._auxiliaries(vertex, head)
            expletive = self._expletive(head, auxiliaries)
            if lexeme.pos != "VB" and may_exist(vertex) and expletive is None:
                auxiliaries = []
            choice = self._verb_group(vertex, choice, head, auxiliaries)
            if choice.is_predicate:
                for place, token in enumerate(auxiliaries[:2]):
                    is_operator = place == 0 and choice.annotation.tense != NONE
                    inserted[token] = (
                        INFINITIVE if text.words[token] == "to" else OPERATOR if is_operator else AUXILIARY
                    )
                inserted |= dict.fromkeys(auxiliaries[2:], "")
                if choice.annotation.tense != NONE and expletive is not None:
                    choice, inserted[expletive] = choice._replace(inserted=text.words[expletive]), OPENING
        self._claimed.update(inserted)
        return choice, inserted

    def _free_dependents(self, token: int) -> list[int]:
        return [dependent for dependent in self._dependents.get(token, ()) if dependent not in self._claimed]

    def _article(self, vertex: Vertex, head: int) -> int | None:
        words, start = self._text.words, vertex.tokens[0]
        own = {token for child in vertex.children for token in self._spans[child]}
        while start > 0 and (start - 1 in own or words[start - 1] == "-") and words[start - 1] not in ("a", "the"):
            start -= 1
        candidates = [start - 1, *self._free_dependents(head)]
        return next(
            (t for t in candidates if 0 <= t < head and t not in self._claimed and words[t] in ("a", "the")), None
        )

    def _auxiliaries(self, vertex: Vertex, head: int) -> list[int]:
        text = self._text
        found = {t for t in self._free_dependents(head) if text.relations[t].startswith(("aux", "cop", "mark"))}
        modifiers = {t for child in vertex.children if child.role in _INNER_ROLES for t in self._spans[child]}
        for token in range(vertex.tokens[0] - 1, -1, -1):
            if text.words[token] in _AUXILIARIES and token not in self._claimed:
                found.add(token)
            elif text.tags[token] != "RB" and token not in modifiers and text.words[token] not in ("a", "the"):
                break
        is_modal_governed = vertex.child(MODAL) is not None
        found = {t for t in found if text.words[t] in _AUXILIARIES and text.tags[t] != "POS"}
        return sorted(t for t in found if t < head and not (is_modal_governed and text.words[t] == "to"))

    def _verb_group(self, vertex: Vertex, choice: Choice, head: int, auxiliaries: list[int]) -> Choice:
        text, is_verb = self._text, choice.lexeme.pos == "VB"
        words = [text.words[token] for token in auxiliaries]
        lemmas, tag = [_AUXILIARIES[word][0] for word in words], text.tags[head]
        if not is_verb and "be" not in lemmas:
            return choice
        relations = {text.relations[token] for token in self._dependents.get(head, ())}
        is_governed = vertex.child(MODAL) is not None or vertex.mood == "imperative"
        if is_governed:
            tense = NONE
        elif words:
            tense = _AUXILIARIES[words[0]][1]
        elif tag in ("VB", "VBN") and "nsubj" in relations and "aux" not in relations and text.heads[head] < 0:
            tense = "present" if tag == "VB" else "past"  # the tagger has mistaken a main verb
        else:
            tense = _TENSE_OF_TAG.get(tag, NONE)
        inserted = "to" if "to" in lemmas else "have" if "have" in lemmas else "will" if "would" in words else ""
        if not is_verb:
            if tense == NONE:
                inserted = "to be" if inserted == "to" else "being" if "being" in words else "be"
            return Choice(choice.lexeme, choice.annotation._replace(tense=tense), inserted)
        if tag in ("VBG", "VBN") and tense == NONE and not is_governed and words in ([], ["being"], ["to"]):
            auxiliaries.clear()
            return Choice(choice.lexeme, Annotation(tag))
        is_passive = tag in ("VBN", "VBD") and bool(words) and (words[-1] in COPULAS or words[-1] == "'s")
        if "be" in lemmas and (tag == "VBG" or "being" in words[1:]) and inserted != "to":
            inserted = "be"
        return Choice(
            choice.lexeme, Annotation("VB", voice="passive" if is_passive else "active", tense=tense), inserted
        )

    def _expletive(self, head: int, auxiliaries: list[int]) -> int | None:
        text = self._text
        subjects = [token for token in self._free_dependents(head) if text.relations[token] in ("expl", "nsubj")]
        if auxiliaries and self._is_free(auxiliaries[0] - 1, ("it", "there")):
            return auxiliaries[0] - 1
        return next((token for token in subjects if text.words[token] in ("it", "there")), None)

    def _arranged(self, gold: Gold, inserted: dict[int, str]) -> Gold:
        """The gold REORDER, by the medians of the spans, and then each child's INSERT-BETWEEN."""
        vertex = gold.vertex
        spoken = [child for child in vertex.spoken_children if self._spans[child]]
        middle = -1.0 if vertex.deleted else median(vertex.tokens)
        placed = [(float(token), Item(label)) for token, label in inserted.items() if label]
        placed += [(median(self._spans[child]), Item(child.role, child)) for child in spoken]
        span = [*inserted, *(() if vertex.deleted else vertex.tokens)]
        for position, item in sorted(placed, key=lambda entry: entry[0]):
            is_left = position <= middle
            (gold.left if is_left else gold.right).append(item)
            if item.vertex:
                tokens = [token for token in self._spans[item.vertex] if (token <= middle) == is_left]
                is_first = item.vertex.place == 1 and vertex.is_conjunction
                link = GoldLink(item.vertex, "L" if is_left else "R", self._forms.get(item.vertex, ""))
                span += self._insert(link, tokens, may_precede=not is_first)
                gold.links.append(link)
        gold.links += [
            GoldLink(child, "", EMPTY) for child in vertex.spoken_children if child.link and not child.tokens
        ]
        self._spans[vertex] = sorted(span)
        return gold

    def _insert(self, link: GoldLink, tokens: list[int], *, may_precede: bool) -> list[int]:
        """Fill in a link's words, and give the child's tokens with them."""
        words, heads = self._text.words, self._text.heads
        before: list[int] = []
        start, end = self._beside(tokens[0], -1), self._beside(tokens[-1], 1)
        while may_precede and self._is_free(start, _LEFT_WORDS) and len(before) < _LONGEST_INSERTION:
            if link.side == "L" and heads[start] not in tokens and heads[start] not in before:
                break
            before.insert(0, start)
            start = self._beside(start, -1)
        if may_precede and not before:
            before = self._markers(link.child, tokens[0])
        after = [end] if link.side == "L" and self._is_free(end, _RIGHT_WORDS) else []
        if not before and self._is_free(start, ["("]) and self._is_free(end, [")"]):
            before, after = [start], [end]
        link.before = " ".join(words[token] for token in before)
        link.after = " ".join("'s" if words[token] == "'" else words[token] for token in after)
        if self._is_free(inner := end if link.side == "L" else start, _PAUSES):
            link.pause = words[inner]
        self._claimed.update(before + after)
        return sorted([*before, *tokens, *after])

    def _markers(self, child: Vertex, start: int) -> list[int]:
        """The prepositions that the dependency tree gives a child, where unaligned words part them from it."""
        if child.is_conjunction or child.deleted:
            child = form_carrier(child) or child
        return [
            token
            for own in child.tokens
            for token in self._free_dependents(own)
            if token < start and self._text.relations[token] in ("case", "mark") and self._is_free(token, _LEFT_WORDS)
        ][:_LONGEST_INSERTION]

    def _beside(self, token: int, step: int) -> int:
        words = self._text.words
        token += step
        while 0 <= token < len(words) and (is_quotation_mark(words[token]) or is_markup(words[token])):
            token += step
        return token

    def _is_free(self, token: int, allowed: Sequence[str] | frozenset[str]) -> bool:
        return 0 <= token < len(self._text.words) and token not in self._claimed and self._text.words[token] in allowed
