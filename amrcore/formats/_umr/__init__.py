"""UMR's file format. Read `_sections`, then `_header` and `_cells`, `_sentence`, `_relations`, `_reader`, `_writer`."""

from amrcore.formats._umr._reader import read_documents, read_records, read_sentences
from amrcore.formats._umr._sections import is_umr
from amrcore.formats._umr._writer import write_document

__all__ = ["is_umr", "read_documents", "read_records", "read_sentences", "write_document"]
