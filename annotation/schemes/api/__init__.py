"""The routes of a corpus's scheme, proposals and guidelines."""
