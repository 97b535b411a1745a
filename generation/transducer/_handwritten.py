"""The right-hand sides of the handwritten rules (Flanigan 2018, section 5.4.4).

The thesis has rules for dates, conjunctions, several sentences and ``have-org-role-91``. Those for names,
numbers, other roles, quantities, degrees and citations are added, since the open corpora are too small to teach them.
"""

from __future__ import annotations

import re

from amrcore.graph import strip_sense, unquote
from generation._common.concepts import QUESTION_WORDS
from generation._common.literals import date_spellings, number_spellings, ordinal_spelling
from generation._common.words import Verbatim
from generation.transducer._fragments import Fragment, fragment_at
from generation.transducer._rule import Arrangement, Items, Placement, Realisation
from generation.transducer._tree import CONJUNCTIONS, MODAL, Tree

# What joins the operands: words before the first, and words before the last.
_JOINERS = {
    "and": ((), "and"),
    "or": ((), "or"),
    "amr-choice": ((), "or"),
    "between": (("between",), "and"),
    "date-interval": (("from",), "to"),
    "value-interval": ((), "to"),
    "slash": ((), "/"),
    "ratio-of": ((), "to"),
    "sum-of": ((), "plus"),
    "product-of": ((), "times"),
}

_ASKING = frozenset({"amr-unknown", "amr-choice"})
_CLAUSE_HOLDERS = CONJUNCTIONS | {"contrast-01", "cause-01", "say-01", "ask-01"}
_CITED = frozenset({"figure", "table", "publication", "publication-91"})
_NAMED_WITHOUT_ARTICLE = frozenset({"person", "city", "state", "province", "country", "continent"})
_NAME_WITH_ARTICLE = re.compile(r"United|Republic|Union|Hague|(?:land|ine|ama|ive|ate)s$|^[A-Z.]+$")

_SUBJECT, _OBJECT, _MODIFIER = Placement("L"), Placement("R"), Placement("L")
_DEFAULT_PLACEMENTS = {
    ":ARG0": _SUBJECT,
    ":domain": Placement("L", after="is"),
    ":poss": Placement("L", after="'s"),
    ":ARG0-of": Placement("R", "that"),
    "have-org-role-91:ARG0": Placement("L", after="is"),
    "have-rel-role-91:ARG0": Placement("L", after="is"),
    "have-degree-91:ARG1": Placement("L", after="is"),
    **dict.fromkeys(
        (MODAL, ":polarity", ":mod", ":quant", ":degree", ":ord", ":polite", "have-degree-91:ARG3"), _MODIFIER
    ),
    **{
        role: Placement("R", preposition)
        for preposition, roles in {
            "of": ":part-of :consist-of have-org-role-91:ARG1 have-rel-role-91:ARG1 have-degree-91:ARG5",
            "in": ":location :medium",
            "to": ":destination :purpose have-degree-91:ARG6",
            "for": ":beneficiary :duration",
            "with": ":instrument :accompanier :part",
            "from": ":source",
            "about": ":topic",
            "through": ":path",
            "if": ":condition",
            "although": ":concession",
            "like": ":example",
            "than": ":compared-to have-degree-91:ARG4",
        }.items()
        for role in roles.split()
    },
}
_LEFT_ORDER = (":polite", ":ARG0", ":domain", ":poss", MODAL, ":polarity", ":ord", ":quant", ":degree", ":mod")


def default_placement(label: str) -> Placement:
    """Where an argument goes when nothing has been learnt about its role."""
    if label.startswith((":prep-", ":conj-")):
        words = label[6:].split("-")
        return Placement("R", " ".join(filter(str.isalpha, words)))
    return _DEFAULT_PLACEMENTS.get(label, _OBJECT)


def default_arrangement(fragment: Fragment) -> Arrangement:
    labels = [slot.label for slot in fragment.slots]
    arguments = [(index, default_placement(label)) for index, label in enumerate(labels)]

    def position(argument: tuple[int, Placement]) -> tuple[str, int]:
        label, side = labels[argument[0]], argument[1].side
        return side, _LEFT_ORDER.index(label) if label in _LEFT_ORDER else -bool(argument[1].after)

    return Arrangement("", tuple(sorted(arguments, key=position)))


def is_bare_name(node: Tree) -> bool:
    """Tell whether a node is just the name of a person or a place that takes no article."""
    name = node.child(":name")
    is_alone = node.label in _NAMED_WITHOUT_ARTICLE and len(node.children) == 1
    return is_alone and name is not None and not _NAME_WITH_ARTICLE.search(name.name)


def final_mark(sentence: Tree) -> str:
    """The mark that ends a sentence, or the last of several."""
    while sentence.label == "multi-sentence" and sentence.children:
        sentence = (sentence.numbered(":snt") or sentence.children)[-1]
    clauses = [sentence, *(sentence.children if sentence.label in _CLAUSE_HOLDERS else ())]
    if any(clause.mood == "interrogative" for clause in clauses) or any(
        n.label in _ASKING for n in sentence.top_down()
    ):
        return "?"
    return "!" if sentence.mood == "expressive" else "."


def question_word(node: Tree) -> Realisation | None:
    """The word for an unknown whose role decides it."""
    if node.label != "amr-unknown" or node.children:
        return None
    is_goal = node.role == ":ARG4" and node.parent is not None and node.parent.label in ("go-02", "come-01")
    word = "where" if is_goal else QUESTION_WORDS.get(node.role)
    return Realisation(tuple(word.split()), "WRB", 1.0, "pass-through") if word else None


def citation(node: Tree) -> Tree | None:
    """What goes in brackets, if the node only points to a figure, a table or a reference."""
    if node.role != ":ARG1-of" or len(node.children) != 1:
        return None
    (source,) = node.children
    if node.label == "cite-01":
        return source if source.role == ":ARG2" else None
    if node.label != "describe-01" or source.role != ":ARG0":
        return None
    if [child.label for child in source.children] == ["cite-01"] and source.label.startswith("publication"):
        return citation(source.children[0]) or source
    return source if all(part.label in _CITED for part in source.numbered(":op") or [source]) else None


def joined(node: Tree) -> tuple[Fragment, list[Realisation]] | None:
    """The rules for a conjunction, several sentences or a citation. Their operands are variables of the realisation."""
    if node.label == "multi-sentence" and (operands := node.numbered(":snt") + node.numbered(":op")):
        sentences = [item for sentence in operands for item in (sentence, final_mark(sentence))]
        options = [Realisation(tuple(sentences[:-1]), "CC", 1.0, "multi-sentence")]
    elif node.label in _JOINERS and len(operands := node.numbered(":op")) > 1:
        opening, joiner = _JOINERS[node.label]
        listed: Items = (*opening, *[item for operand in operands[:-1] for item in (operand, ",")][:-1])
        tag = "CC" if node.label in CONJUNCTIONS else "IN"
        may_pause = node.label in CONJUNCTIONS and (len(operands) > 2 or operands[-1].is_frame)
        endings = [(joiner,), (",", joiner)] if may_pause else [(joiner,)]
        options = [Realisation((*listed, *ending, operands[-1]), tag, 1.0, "conjunction") for ending in endings]
    elif cited := citation(node):
        operands = node.children
        options = [Realisation(("(", cited, ")"), "citation", 1.0, "citation")]
    else:
        return None
    whole = fragment_at(node)
    inside = set(operands)
    slots = tuple(slot for slot in whole.slots if slot.tree not in inside)
    return Fragment(whole.nodes, whole.key, slots, node, options[0].source), options


def literal_realisations(fragment: Fragment) -> list[Realisation]:
    """The words for a name, a number or a date. Other fragments have none."""
    last = fragment.nodes[-1]
    if fragment.construction == "name":
        options, tag = [last.name], "NNP"
    elif fragment.construction == "date":
        options, tag = date_spellings({node.role: _spelling(node) for node in fragment.nodes[1:]}), "date"
    elif fragment.construction != "number":
        return []
    elif fragment.root.label == "ordinal-entity":
        options, tag = [ordinal_spelling(unquote(last.label))], "JJ"
    elif fragment.root.label == "percentage-entity":
        options, tag = [f"{unquote(last.label)} {sign}" for sign in ("percent", "%")], "percent"
    else:
        options, tag = number_spellings(unquote(last.label), counts=_is_count(last)), "CD"
    verbatim = fragment.construction == "name" or last.label.startswith('"')
    return [
        Realisation(
            tuple(map(Verbatim if verbatim else str, text.split())), tag, 1 / len(options), fragment.construction
        )
        for text in options
    ]


def _spelling(node: Tree) -> str:
    return unquote(node.label) if node.constant else strip_sense(node.label)


def _is_count(number: Tree) -> bool:
    """Tell "two cats" and "more than two" from "room 2"."""
    is_bound = number.role == ":op1" and number.parent is not None and number.parent.role == ":quant"
    return number.role == ":quant" or is_bound
