"""Reading and writing AMR files. docs/formats.md describes each format."""

from amrcore.formats._files import FORMATS, read, read_file, write
from amrcore.formats._library import from_penman, to_penman
from amrcore.formats._printing import Mention, locate_nodes, write_graph
from amrcore.formats._syntax import read_graph
from amrcore.formats._text import decode_text

__all__ = [
    "FORMATS",
    "Mention",
    "decode_text",
    "from_penman",
    "locate_nodes",
    "read",
    "read_file",
    "read_graph",
    "to_penman",
    "write",
    "write_graph",
]
