"""numba's ``njit``, for installations where it has nowhere to keep what it compiles."""

from __future__ import annotations

import functools
import logging
from typing import Any

import numba

_logger = logging.getLogger(__name__)


def njit(*, cache: bool, **options: Any) -> Any:
    """A decorator that compiles a function, and caches it if asked and if some folder can be written."""

    def decorate(function: Any) -> Any:
        try:
            return numba.njit(cache=cache, **options)(function)
        except RuntimeError:  # "cannot cache function": neither the package's folder nor the user's cache will do
            _warn_once()
            return numba.njit(**options)(function)

    return decorate


@functools.cache
def _warn_once() -> None:
    _logger.warning("Compiled code cannot be kept, so each start is slow: set NUMBA_CACHE_DIR to a writable folder")
