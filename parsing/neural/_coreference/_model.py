"""A trained coreference model: finds the mentions of a text, and joins them into chains."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from amrcore.errors import ModelError
from amrcore.model_folder import ModelCard
from parsing.neural._candidates import Floats, Integers
from parsing.neural._coreference._features import (
    HE,
    HEARER,
    SHE,
    SPEAKER,
    boundary_candidates,
    mention_inputs,
    word_inputs,
)
from parsing.neural._coreference._network import Network
from parsing.neural._coreference._text import Mention, Text

SHIPPED = Path(__file__).with_name("model")
MENTION_THRESHOLD = 0.3
_WINDOW = 1000
_WEIGHTS_FILE = "weights.npz"


class Model:
    """Weights with their card, whose settings hold the ``link_threshold`` and name the ``encoder``."""

    def __init__(self, weights: Mapping[str, Floats], card: ModelCard) -> None:
        self.weights, self.card = weights, card
        self._network = Network(weights)

    @classmethod
    def read(cls, folder: Path = SHIPPED) -> Model:
        """Read a model folder."""
        card = ModelCard.read(folder)
        try:
            with np.load(folder / _WEIGHTS_FILE, allow_pickle=False) as stored:
                return cls({name: stored[name].astype(np.float32) for name in stored.files}, card)
        except (OSError, ValueError) as error:
            raise ModelError(f"The coreference model in {folder} cannot be read: {error}") from error

    def write(self, folder: Path) -> None:
        """Write the files that `read` reads."""
        halved: dict[str, Any] = {name: weight.astype(np.float16) for name, weight in self.weights.items()}
        np.savez_compressed(folder / _WEIGHTS_FILE, **halved)
        self.card.write(folder)

    def text(self, sentences: Sequence[Sequence[str]], vectors: Floats) -> Text:
        """Make a text from the encoder's vectors."""
        return Text(sentences, (vectors - self.weights["mean"]) / self.weights["deviation"])

    def mentions(self, text: Text) -> tuple[list[Mention], Floats]:
        """Find the mentions in order, each with its probability."""
        states = self._network.word_states(word_inputs(text))
        probabilities = (1 + np.tanh(self._network.head_scores(states) / 2)) / 2
        heads = np.flatnonzero(probabilities > MENTION_THRESHOLD)
        starts, lasts = self._boundaries(text, states, heads, "start"), self._boundaries(text, states, heads, "end")
        return list(map(Mention, starts.tolist(), (lasts + 1).tolist(), heads.tolist())), probabilities[heads]

    def _boundaries(self, text: Text, states: Floats, heads: Integers, side: str) -> Integers:
        places, allowed = boundary_candidates(text, heads, 1 if side == "end" else -1)
        best = self._network.boundary_scores(side, states, places, allowed).argmax(axis=1)
        return np.asarray(places[np.arange(len(heads)), best])

    def chains(
        self, text: Text, mentions: Sequence[Mention], probabilities: Floats, speakers: Sequence[str | None] = ()
    ) -> list[list[Mention]]:
        """Give each mention, in order, to the earlier chain whose members are together likeliest its antecedent."""
        if len(mentions) < 2:
            return []
        speakers = speakers or [None] * (text.sentence_of[-1] + 1)
        chain_of: list[int] = []
        chains: dict[int, list[Mention]] = {}
        for index, (candidates, row) in enumerate(self._antecedents(text, mentions, probabilities)):
            mention = mentions[index]
            odds: dict[int, float] = {}
            for candidate, score in zip(candidates.tolist(), np.exp(row.clip(-50, 50)).tolist(), strict=True):
                if candidate < index:
                    odds[chain_of[candidate]] = odds.get(chain_of[candidate], 0) + score
            likely = [chain for chain in odds if odds[chain] > self.card.settings["link_threshold"]]
            likely.sort(key=odds.__getitem__, reverse=True)
            chain_of.append(next((each for each in likely if may_join(text, speakers, chains[each], mention)), index))
            chains.setdefault(chain_of[-1], []).append(mention)
        return [chain for chain in chains.values() if len(chain) > 1]

    def _antecedents(
        self, text: Text, mentions: Sequence[Mention], probabilities: Floats
    ) -> Iterator[tuple[Integers, Floats]]:
        """Yield each mention's candidates with their scores. A window at a time keeps a book in bounded memory."""
        for start in range(0, len(mentions), _WINDOW):
            first, end = max(start - _WINDOW, 0), start + _WINDOW
            inputs = mention_inputs(text, mentions[first:end], probabilities[first:end])
            scores = self._network.antecedent_scores(inputs)
            yield from zip(inputs.candidates[start - first :] + first, scores[start - first :], strict=True)


def may_join(text: Text, speakers: Sequence[str | None], chain: Sequence[Mention], mention: Mention) -> bool:
    """Keep "he" from "she", one speaker's "I" from another's, and a speaker's "I" from the same speaker's "you"."""
    word, speaker = text.lowered[mention.head], speakers[text.sentence_of[mention.head]]
    if word in HE or word in SHE:
        return not any(text.lowered[other.head] in (SHE if word in HE else HE) for other in chain)
    if speaker is None or text.quotation_of[mention.head] or not (word in SPEAKER or word in HEARER):
        return True
    for other in chain:
        other_word, other_speaker = text.lowered[other.head], speakers[text.sentence_of[other.head]]
        if other_speaker is None or text.quotation_of[other.head]:
            continue
        if word in SPEAKER and other_word in SPEAKER and speaker != other_speaker:
            return False
        if speaker == other_speaker and other_word in (HEARER if word in SPEAKER else SPEAKER):
            return False
    return True
