"""What a sentence states and its graph must keep: numbers, negations and rare words.

`numerals`, `clock`, `negations` and `spelling` read the words, for the parser and the checks alike.
`breaches` compares any graph with them.
"""
