"""Fragments that need no training: names, dates, numbers and quantities."""

from parsing._common.rules._rules import Proposal, rule_fragments
from parsing._common.rules._units import measure_at

__all__ = ["Proposal", "measure_at", "rule_fragments"]
