"""A corpus with all its history in one file. docs/importing.md describes the format.

`writing` makes one, `reading` opens and checks one, and `restoring` adds it to a corpus.
"""

FORMAT = "amrweb-corpus"
VERSION = 1
MEMBER = "corpus.jsonl"
