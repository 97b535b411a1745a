"""The neural generator's sizes and settings."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from amrcore.settings import overridden

NORM_EPSILON = 1e-6
_POSITIVE, _SHARE = {"least": 1}, {"most": 0.95}


@dataclass(frozen=True)
class Dimensions:
    """The pretrained network's sizes. ``buckets`` and ``farthest`` shape its relative positions."""

    width: int
    inner: int
    heads: int
    head_width: int
    encoder_layers: int
    decoder_layers: int
    buckets: int
    farthest: int


@dataclass(frozen=True)
class Settings:
    """What ``Training.settings`` can change. Amounts of data are in subwords, of graph and sentence together."""

    pretrained: str = "google-t5/t5-small"
    """A T5 with a tied embedding and ReLU layers: its name on Hugging Face, or its folder."""
    subwords: int = field(default=2_000_000, metadata=_POSITIVE)
    """How much to train on in all, if the passes allow it. The time taken is in proportion."""
    silver_share: float = field(default=0.6, metadata=_SHARE)
    gold_passes: int = field(default=8, metadata=_POSITIVE)
    """The most times that a trusted example is seen."""
    silver_passes: int = field(default=2, metadata=_POSITIVE)
    finishing_share: float = field(default=0.3, metadata=_SHARE)
    """The share of the trusted examples' turns that come after all silver."""
    batch_subwords: int = field(default=900, metadata=_POSITIVE)
    rate: float = 2e-3
    """The learning rate, relative to the size of each matrix's weights."""
    dropout: float = field(default=0.1, metadata=_SHARE)
    sampled_pieces: int = 2000
    """Until the finish, the softmax is over so many common pieces, as many others, and the batch's. 0 is for all."""
    contrasted_share: float = field(default=0.0, metadata=_SHARE)
    """The share of the short trusted examples whose sentence must also be unlikely for a graph with one change."""
    rehearsed: int = 0
    """How many varied graphs onward training holds to the base model's own sentences."""
    threads: int = 0
    scoring_words: int = field(default=2500, metadata=_POSITIVE)
    """How much of each dev corpus is scored for the model's card."""
    beam: int = field(default=5, metadata={"least": 1, "most": 100})
    """The width of the search, and about the length of an n-best list."""
    length_power: float = field(default=1.0, metadata={"most": 3})
    """A sentence's score is its log probability over this power of its length."""
    full_stops: bool = True
    """Whether to ask for a final mark, which captions and chat often lack."""

    def changed(self, changes: Mapping[str, Any]) -> Settings:
        """These settings with some replaced. A wrong name or value is an error."""
        return overridden(self, changes, "The neural generator")

    def onward(self, corrections: int) -> Settings:
        """The defaults for training this model onward: gentle steps, and rehearsal to the end."""
        return replace(
            Settings(),
            pretrained=self.pretrained,
            beam=self.beam,
            length_power=self.length_power,
            full_stops=self.full_stops,
            subwords=300_000,
            silver_share=0.5,
            gold_passes=max(4, min(16, 400 // max(corrections, 1))),
            finishing_share=0.0,
            batch_subwords=250 if corrections < 100 else 600,
            rate=3e-4,
            sampled_pieces=0,
            rehearsed=40 + 4 * corrections,
        )
