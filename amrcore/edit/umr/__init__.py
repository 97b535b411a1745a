"""English AMR as UMR, as far as rules can take it. docs/umr.md lists the rules and gives their score.

Read `_conversion`, and then its steps: `_structure`, `_reference` and `_events`, which change a `_draft`.
"""

from amrcore.edit.umr._conversion import document_to_umr, to_umr

__all__ = ["document_to_umr", "to_umr"]
