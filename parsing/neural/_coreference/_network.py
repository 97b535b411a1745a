"""The network, in operations that numpy's arrays and PyTorch's tensors share, so that one text runs and trains."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from parsing.neural._coreference._features import MentionInputs, WordInputs

Array = Any
IMPOSSIBLE = -1e4
_PASSED_GAIN = 0.3


class Network:
    """Scores heads, boundaries and antecedents. ``dropout`` is given while training."""

    def __init__(self, weights: Mapping[str, Array], dropout: Callable[[Array], Array] = lambda states: states) -> None:
        self._weights, self._dropout = weights, dropout

    def word_states(self, words: WordInputs) -> Array:
        """A vector for each word."""
        own = self._relu(self._linear("word", self._dropout(words.vectors)) + self._linear("shape", words.shapes))
        own = self._dropout(own)
        around = self._linear("before", own[words.before]) + self._linear("after", own[words.after])
        return self._dropout(self._relu(self._linear("itself", own) + around))

    def head_scores(self, states: Array) -> Array:
        """The log odds that each word heads a mention."""
        return self._linear("head", states)[:, 0]

    def boundary_scores(self, side: str, states: Array, places: Array, allowed: Array) -> Array:
        """Score each of ``places``, which lead away from a head, as its mention's ``start`` or ``end``."""
        passed = self._linear(f"{side}.passed", states)[places].cumsum(1) * _PASSED_GAIN
        head = self._linear(f"{side}.head", states[places[:, 0]])[:, None] + self._weights[f"{side}.distances"]
        hidden = self._relu(head + self._linear(f"{side}.word", states)[places] + passed)
        return self._linear(f"{side}.score", hidden)[..., 0] + IMPOSSIBLE * (1 - allowed)

    def antecedent_scores(self, mentions: MentionInputs) -> Array:
        """Score each mention's candidates, against 0 for having no antecedent."""
        states = self._linear("mention", self._dropout(mentions.vectors)) + self._linear("features", mentions.features)
        states = self._dropout(self._relu(states))
        anaphor, antecedent, factor = (self._linear(name, states) for name in ("anaphor", "antecedent", "factor"))
        hidden = anaphor[:, None] + antecedent[mentions.candidates] + self._linear("pair", mentions.pair_features)
        hidden = hidden + self._linear("product", factor[:, None] * factor[mentions.candidates])
        scores = self._linear("score", self._relu(self._linear("hidden", self._relu(hidden))))[..., 0]
        return scores + IMPOSSIBLE * (1 - mentions.allowed)

    def _linear(self, name: str, states: Array) -> Array:
        return states @ self._weights[f"{name}.weight"] + self._weights[f"{name}.bias"]

    def _relu(self, states: Array) -> Array:
        return states.relu() if hasattr(states, "relu") else states.clip(min=0)
