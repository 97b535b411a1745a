"""AMR parsing as syntax-based machine translation (Pust, Hermjakob, Knight, Marcu and May 2015).

docs/sbmt.md describes the method and its departures from the paper.
"""

from parsing.sbmt._engine import SbmtParser

__all__ = ["SbmtParser"]
