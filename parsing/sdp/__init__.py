"""The arc-factored semantic dependency parser of Thomson et al. (2014). See docs/sdp.md."""

from parsing.sdp._engine import SdpParser

__all__ = ["SdpParser"]
