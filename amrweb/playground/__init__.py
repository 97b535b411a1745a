"""Parse, generate and preview, with nothing kept in a corpus."""
