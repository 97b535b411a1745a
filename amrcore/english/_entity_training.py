"""Training and scoring the entity tagger."""

from __future__ import annotations

from collections.abc import Sequence

from amrcore.english._entities import LABELS, EntityTagger, features, labels_of
from amrcore.english._entity_corpora import Marked
from amrcore.english._tagger import shipped_tagger
from amrcore.english._tagger_training import Example, TaggerSettings, fit_sequences

ENTITY_SETTINGS = TaggerSettings(epochs=5, margin=40.0, dropout=0.25, floor=3)

_LOWERED_EVERY = 6


def train_entity_tagger(sentences: Sequence[Marked], settings: TaggerSettings, seed: int) -> EntityTagger:
    """Train on the sentences, and on some again in lower case, as people often type."""
    lowered = [
        sentence._replace(words=[word.lower() for word in sentence.words]) for sentence in sentences[::_LOWERED_EVERY]
    ]
    examples = [
        Example(
            features(words, shipped_tagger().tag(words)),
            labels_of(entities, len(words)),
            LABELS if marks_other else LABELS - 4,
        )
        for words, entities, marks_other in (*sentences, *lowered)
    ]
    return EntityTagger(*fit_sequences(examples, LABELS, settings, seed))


def entity_f1(tagger: EntityTagger, sentences: Sequence[Marked]) -> float:
    """F1 of names with the exact span and kind. ``other`` counts only where the corpus marks it."""
    right = total = 0
    for words, entities, marks_other in sentences:
        found = {
            name for name in tagger.find(words, shipped_tagger().tag(words)) if marks_other or name.kind != "other"
        }
        right += len(found.intersection(entities))
        total += len(found) + len(entities)
    return round(2 * right / total, 4)
