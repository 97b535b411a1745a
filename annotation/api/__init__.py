"""The REST API of corpora, sentences and revisions."""
