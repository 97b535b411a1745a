"""A corpus with all its history in one file. docs/importing.md describes the format.

`writing` makes one, `reading` opens and checks one, and `restoring` adds it to a corpus. `documents` does all three
for the lines of documents and their links.
"""

FORMAT = "amrweb-corpus"
VERSION = 2
MEMBER = "corpus.jsonl"
