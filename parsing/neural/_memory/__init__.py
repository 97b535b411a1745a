"""Corrections that are consulted by their nearest neighbours, not learnt by the network.

Read in this order: `contexts` (when two uses of a phrase are alike), `lessons` (what is kept of a finished sentence),
`readings`, `ambiguity` and `recall` (a phrase's concepts), `roles` (edges) and `storage` (what a tuned model holds).
"""
