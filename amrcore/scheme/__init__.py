"""Annotation schemes: the roles, attributes, entity types, reifications and rolesets that graphs may use.

Reading order: `_definition` is what one scheme file says, and `_tables` checks it. `_scheme` is the value that
definitions add up to. `_files` reads and writes TOML, `_frame_files` reads PropBank's XML, and `_derivation` finds
what a corpus uses beyond its scheme. ``amr.toml`` and ``umr.toml`` are the built-in schemes.
"""

from amrcore.scheme._definition import Attribute, Definition, Reification, Roleset
from amrcore.scheme._derivation import Derivation, derive_scheme, likeliest_scheme
from amrcore.scheme._files import BUILT_IN_SCHEMES, load_scheme, read_definition, write_definition
from amrcore.scheme._frame_files import read_frame_file
from amrcore.scheme._scheme import Scheme
from amrcore.scheme._tables import LEXICONS, definition_from_table, definition_to_table

__all__ = [
    "BUILT_IN_SCHEMES",
    "LEXICONS",
    "Attribute",
    "Definition",
    "Derivation",
    "Reification",
    "Roleset",
    "Scheme",
    "definition_from_table",
    "definition_to_table",
    "derive_scheme",
    "likeliest_scheme",
    "load_scheme",
    "read_definition",
    "read_frame_file",
    "write_definition",
]
