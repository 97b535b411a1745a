"""What the aligners, parsers and generators know of English words before any training.

`irregular` has inflections, `demonyms` the adjectives of countries, and `rolesets` reads PropBank's list.
"""
