"""Hooks (Damonte et al. 2017, section 4.3): fragments by fixed rule, for tokens that the concept table lacks.

Beside the paper's hooks for names, dates, ordinals, percentages and money, there are some for any unseen word.
"""

from __future__ import annotations

from functools import lru_cache

from amrcore.english import lemmatize
from amrcore.graph import invert_role, is_symbol
from parsing._common.fragments import Fragment
from parsing._common.words import is_markup
from parsing.eager._tokens import Token
from parsing.eager._word_lists import WordLists

NOTHING = "nothing"
_NAME = "name "
_CONTENT_TAGS = ("NN", "JJ", "RB", "VB", "FW", "CD")

lemma_of = lru_cache(maxsize=50_000)(lemmatize)


def hooks_for(token: Token, lists: WordLists) -> dict[str, Fragment | None]:
    """The fragment of each hook that applies, by name. Until training says otherwise, the first is the best."""
    hooks: dict[str, Fragment | None] = {}
    for name, fragment in token.hooks:
        hooks.setdefault(name, fragment)
    if not any(map(str.isalnum, token.text)) or is_markup(token.text):
        return {**hooks, NOTHING: None}
    if not token.tag.startswith(_CONTENT_TAGS) and not hooks:
        hooks[NOTHING] = None
    lemma = lemma_of(token.word, token.tag).replace(" ", "-")
    if not token.hooks and token.tag.startswith("NNP") and not token.text.islower():
        hooks[f"{_NAME}thing"] = named(token, "thing")
    if is_symbol(lemma) and lemma[0].isalpha():
        hooks.update(_word_hooks(token, lemma, lists))
    elif not hooks:
        hooks[f"{_NAME}thing"] = named(token, "thing")
    return {**hooks, NOTHING: None}


def _word_hooks(token: Token, lemma: str, lists: WordLists) -> dict[str, Fragment]:
    labels = {}
    if phrasal := lists.first_senses.get(f"{lemma}-{token.particle}"):
        labels["phrasal frame"] = phrasal
    if token.tag.startswith("VB") and lemma not in lists.first_senses:
        labels["new frame"] = f"{lemma}-01"
    if not token.tag.startswith("VB"):
        labels["lemma"] = lemma
    if token.tag.startswith("RB") and lemma.endswith("ly") and len(lemma) > 4:
        lemma = labels["adjective"] = _adjective(lemma)
    if frame := lists.first_senses.get(lemma):
        labels["frame"] = frame
    hooks = {name: Fragment.concept(label) for name, label in labels.items()}
    match lists.derived.get(lemma, "").split():
        case [frame]:
            hooks["derived frame"] = Fragment.concept(frame)
        case [concept, role, frame]:
            hooks["role in frame"] = Fragment((concept, frame), (False, False), ((1, invert_role(role), 0),))
    return hooks


def _adjective(adverb: str) -> str:
    """
    >>> [_adjective(word) for word in ("slowly", "hastily", "notably", "drastically")]
    ['slow', 'hasty', 'notable', 'drastic']
    """
    endings = {"ically": "ic", "ily": "y", "bly": "ble", "ly": ""}
    return next(adverb.removesuffix(old) + new for old, new in endings.items() if adverb.endswith(old))


def named(token: Token, concept: str) -> Fragment:
    """An entity that the token names."""
    for name, fragment in token.hooks:
        if name.startswith(_NAME):
            return Fragment((concept, *fragment.labels[1:]), fragment.constants, fragment.edges)
    return Fragment.named(concept, token.text.split() or [token.text])


def hook_that_gives(fragment: Fragment | None, token: Token, hooks: dict[str, Fragment | None]) -> str | None:
    """The name of the first hook that gives this fragment. A name's hook can take any type of entity."""
    for name, own in hooks.items():
        if own == fragment or (own and fragment and sorted(own.labels) == sorted(fragment.labels)):
            return name
    if fragment and len(fragment.labels) > 2 and fragment == named(token, fragment.labels[0]):
        return _NAME + fragment.labels[0]
    return None


def apply_hook(name: str, token: Token, hooks: dict[str, Fragment | None]) -> Fragment | None:
    """The inverse of `hook_that_gives`."""
    return hooks[name] if name in hooks else named(token, name.removeprefix(_NAME))
