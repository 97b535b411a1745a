"""Reading and writing files of AMRs and of word graphs. docs/formats.md describes each format."""

from amrcore.formats._archive import LeamrFiles, unzip_leamr, zip_files
from amrcore.formats._documents import DOCUMENT_FORMATS, document_format, read_documents, write_documents
from amrcore.formats._files import FORMATS, column_error, holds_graphs, is_table, read, read_file, write
from amrcore.formats._jsonl import alignments_to_json, edge_to_json, tokens_to_json
from amrcore.formats._jsonl import from_json as record_from_json
from amrcore.formats._jsonl import to_json as record_to_json
from amrcore.formats._leamr import read_leamr, write_leamr
from amrcore.formats._library import from_penman, to_penman
from amrcore.formats._line_stream import LineStream
from amrcore.formats._losses import Loss, LossReport
from amrcore.formats._mending import Mended, mend_graph
from amrcore.formats._msamr import with_ids
from amrcore.formats._networkx import from_networkx, to_networkx
from amrcore.formats._printing import Mention, locate_nodes, write_graph
from amrcore.formats._sentences import SentenceEntry, read_sentences
from amrcore.formats._streaming import TextFile
from amrcore.formats._syntax import MAX_DEPTH, needs_quotes, read_graph
from amrcore.formats._table_options import INPUT_FORMATS, TableOptions
from amrcore.formats._text import decode_text
from amrcore.formats._word_files import WORD_GRAPH_FORMATS

__all__ = [
    "DOCUMENT_FORMATS",
    "FORMATS",
    "INPUT_FORMATS",
    "MAX_DEPTH",
    "WORD_GRAPH_FORMATS",
    "LeamrFiles",
    "LineStream",
    "Loss",
    "LossReport",
    "Mended",
    "Mention",
    "SentenceEntry",
    "TableOptions",
    "TextFile",
    "alignments_to_json",
    "column_error",
    "decode_text",
    "document_format",
    "edge_to_json",
    "from_networkx",
    "from_penman",
    "holds_graphs",
    "is_table",
    "locate_nodes",
    "mend_graph",
    "needs_quotes",
    "read",
    "read_documents",
    "read_file",
    "read_graph",
    "read_leamr",
    "read_sentences",
    "record_from_json",
    "record_to_json",
    "to_networkx",
    "to_penman",
    "tokens_to_json",
    "unzip_leamr",
    "with_ids",
    "write",
    "write_documents",
    "write_graph",
    "write_leamr",
    "zip_files",
]
