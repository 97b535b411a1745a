"""The built-in ``amr`` scheme's roles, special concepts and entity types, for the engines that are trained on AMR."""

from collections.abc import Mapping

from amrcore.scheme import load_scheme

__all__ = ["ENTITY_TYPES", "ROLE_MEANINGS", "SPECIAL_CONCEPTS", "is_amr_role"]

_AMR = load_scheme("amr", propbank={})

ROLE_MEANINGS: Mapping[str, str] = _AMR.roles
"""AMR's roles, apart from the families ``:ARGn``, ``:opN``, ``:sntN``, ``:prep-X`` and ``:conj-X``."""

ENTITY_TYPES = _AMR.entity_types

SPECIAL_CONCEPTS = _AMR.concepts


def is_amr_role(role: str) -> bool:
    """Tell whether a role, not inverted, is one of `ROLE_MEANINGS` or of the families."""
    return _AMR.has_role(role)
