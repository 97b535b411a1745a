"""What the aligners, parsers and generators know of written English before any training.

In a token: `markup` knows XML tags, and `escapes` other tokenisers' spellings.
Lists: `word_lists` has the closed classes, `irregular` inflections, `demonyms` the adjectives of countries,
and `rolesets` reads PropBank's list.
"""
