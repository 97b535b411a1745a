"""A corpus's documents. docs/documents.md states the rules.

In reading order: `outline` puts an import's sentences into documents, `groups` regroups them, `metadata` edits and
finds their pairs, `pages` gives what the reading view shows, `mends` changes a sentence's text and boundaries, and
`exports` writes documents out.
"""
