"""The features of a derivation, and each rule's own (Pust et al. 2015, section 2; after Chiang et al. 2009)."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from parsing.sbmt._grammar import Grammar, sequence_keys
from parsing.sbmt._hashing import Floats, extended, totals
from parsing.sbmt._instances import REFERENCE, is_concept, is_role, is_string
from parsing.sbmt._items import CONTEXT_FEATURES
from parsing.sbmt._lexicon import Lexicon
from parsing.sbmt._vocabulary import GOAL, KEPT, Vocabulary

# Tuning starts from these, and a model with no dev set keeps them.
STARTING_WEIGHTS = {
    "amrese": 0.2,
    "second amrese": 0.1,
    "amr concepts": 0.2,
    "amr roles": 0.3,
    "amr fillers": 0.6,
    "repeated roles": -4.0,
    "rule given root": 0.0,
    "target given source": 0.6,
    "target given words": 0.4,
    "source given target": 0.3,
    "symbols given words": 0.8,
    "words given symbols": -0.2,
    "unaligned words": 1.3,
    "rules": 0.5,
    "rare rules": -0.1,
    "silver rules": -1.0,
    "rules with no word": -0.2,
    "inverting rules": 0.7,
    "list commas": 3.0,
    "glue": -2.7,
    "glue given words": 0.9,
    "closing glue": -1.7,
    "concepts": 1.8,
    "strings": 1.9,
    "references": 0.7,
    "inverse roles": -0.3,
    "unaligned concepts": -1.0,
    "dropped words": -2.9,
    "dropped word odds": 3.5,
    "dropped punctuation": -0.2,
    "dropped numbers": -3.0,
    "special name": -1.4,
    "special country": 1.4,
    "special date": 1.7,
    "special number": 1.1,
    "special quantity": 2.0,
    "special words": 0.7,
    "known name": -1.7,
    "guessed name": -2.9,
    "guessed from lemma": -2.9,
    "guessed from relative": -2.0,
    "guessed new concept": -3.4,
    "guess odds": 0.4,
    "guessed known word": -0.5,
    "corrections": 1.0,
}
FEATURES = tuple(STARTING_WEIGHTS)
COLUMN = {name: column for column, name in enumerate(FEATURES)}
assert FEATURES[: len(CONTEXT_FEATURES)] == CONTEXT_FEATURES

# Bio's graphs leave out the numbers of citations, and would teach that numbers may be dropped.
UNTUNED = ("corrections", "repeated roles", "dropped numbers")
AMR_MODEL_FEATURES = ("amr concepts", "amr roles", "amr fillers")


def as_vector(values: Mapping[str, float]) -> Floats:
    return np.array([values.get(name, 0.0) for name in FEATURES])


def symbol_features(symbol: str) -> dict[str, float]:
    if is_role(symbol):
        return {"inverse roles": 1.0} if symbol.endswith("-of") else {}
    if symbol == REFERENCE:
        return {"references": 1.0}
    return {"strings": 1.0} if is_string(symbol) else {"concepts": 1.0} if is_concept(symbol) else {}


def rule_features(grammar: Grammar, lexicon: Lexicon, vocabulary: Vocabulary) -> dict[str, NDArray[np.float32]]:
    """A column for each feature that a rule of the grammar has whatever its children."""
    count, is_glue = grammar.count, grammar.is_glue == 1
    is_learnt = ~is_glue & (grammar.root != KEPT) & (grammar.root != GOAL)
    is_closing = is_glue & (grammar.source_length == 1)
    unlabelled = sequence_keys(np.maximum(grammar.source, -1), grammar.source_starts)

    def log_share(key: NDArray[np.int64]) -> Floats:
        # The extra half keeps a rule that was seen once from looking certain.
        return np.log(count / (totals(extended(key, grammar.is_glue), count) + 0.5))

    given_source = log_share(grammar.source_keys)
    forward, backward, unaligned = lexicon.weights(grammar)
    has_word = grammar.per_source(grammar.source >= 0) > 0
    variables = np.flatnonzero(grammar.target < -2)
    owners = np.searchsorted(grammar.target_starts, variables, side="right") - 1
    inverts = np.zeros(len(grammar))
    inverts[owners[1:][(owners[1:] == owners[:-1]) & (np.diff(grammar.target[variables]) > 0)]] = 1
    same_words = extended(unlabelled, grammar.target_keys)
    given_words = np.log(totals(same_words, count * is_learnt + 1e-9) / (totals(unlabelled, count * is_learnt) + 0.5))
    columns = {
        "rule given root": log_share(grammar.root) * is_learnt,
        "target given source": given_source * is_learnt,
        "target given words": given_words * is_learnt,
        "source given target": log_share(extended(grammar.target_keys, grammar.root)) * is_learnt,
        "symbols given words": forward,
        "words given symbols": backward,
        "unaligned words": unaligned,
        "rules": is_learnt,
        "rare rules": np.exp(1 - np.maximum(count, 1)) * is_learnt,
        "silver rules": (grammar.trusted == 0) & is_learnt,
        "rules with no word": is_learnt & ~has_word,
        "inverting rules": inverts,
        "list commas": _list_commas(grammar, vocabulary) * is_learnt,
        "glue": is_glue & ~is_closing,
        "glue given words": given_source * (is_glue & ~is_closing),
        "closing glue": is_closing,
        "corrections": grammar.bonus,
    }
    of_symbols = [symbol_features(symbol) for symbol in vocabulary.symbols.texts]
    symbols = np.maximum(grammar.target, 0)
    for name in ("concepts", "strings", "references", "inverse roles"):
        has = np.array([name in own for own in of_symbols])[symbols]
        columns[name] = grammar.per_target(has)
        if name == "concepts":
            columns["unaligned concepts"] = grammar.per_target(has & (grammar.links == 0))
    return {name: column.astype(np.float32) for name, column in columns.items()}


def _list_commas(grammar: Grammar, vocabulary: Vocabulary) -> Floats:
    """The commas of each rule that does nothing but make a list. Language models dislike the rare ``:op3``."""
    is_part = np.array([symbol.startswith(":op") for symbol in vocabulary.symbols.texts])
    is_other = ~is_part & ~np.isin(np.array(vocabulary.symbols.texts, dtype=object), ("and", "or"))
    symbols, is_symbol = np.maximum(grammar.target, 0), grammar.target >= 0
    parts, others = (grammar.per_target(kind[symbols] & is_symbol) for kind in (is_part, is_other))
    commas = grammar.per_source(grammar.source == vocabulary.words.numbers.get(",", len(vocabulary.words)))
    return np.minimum(commas, parts) * (others == 0)
