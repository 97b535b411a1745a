"""T5's relative positions: near distances have a bucket each, and far ones share buckets that widen."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from generation.neural._settings import Dimensions


def position_buckets(length: int, size: Dimensions, *, both_ways: bool) -> NDArray[np.int64]:
    """The bucket for each query, by row, and each key. The encoder looks both ways, and the decoder back."""
    ahead = np.arange(length)[None, :] - np.arange(length)[:, None]
    count = size.buckets // 2 if both_ways else size.buckets
    distance = np.abs(ahead) if both_ways else np.maximum(-ahead, 0)
    exact = count // 2
    spread = np.log2(np.maximum(distance, exact) / exact) / np.log2(size.farthest / exact)
    far = np.minimum(exact + (spread * (count - exact)).astype(np.int64), count - 1)
    return np.asarray(np.where(distance < exact, distance, far) + (count * (ahead > 0) if both_ways else 0))
