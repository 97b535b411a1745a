"""Corpora, revisions, the editor, and their REST API."""
