"""How a prediction is compared with its gold, under `amrcore.score` and `amrcore.analysis`.

What is compared: `triples`, `partial_graph`, `places` for aligned words, and `text` for sentences.

The search for the mapping of variables that matches most triples: `problem` states it, and `search` runs it within
a limit of `work`. `start` gives a first mapping. `relaxation` is the heart, with `branching` over it to prove a
sentence's mapping, and `shortlists` and `fusion` over it to improve a document's.
"""
