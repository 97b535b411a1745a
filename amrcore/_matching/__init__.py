"""The search for the mapping of variables that matches most triples, under `amrcore.score` and `amrcore.analysis`.

What is compared: `triples`, `partial_graph`, `places` for aligned words, and `text` for sentences.
The search: `problem` states it, `start` gives a first mapping, and `bound` and `program` improve and prove it.
"""
