"""The search for the mapping of variables that matches most triples, under `amrcore.score` and `amrcore.analysis`.

What is compared: `triples`, `partial_graph`, and `places` for aligned words.
The search: `problem` states it, `start` gives a first mapping, and `bound` and `program` improve and prove it.
"""
