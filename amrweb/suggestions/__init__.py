"""What joins corpora to parsers, and puts each correction to use at once.

`parsing` makes suggestions, with the corpus's `memory`, and `updating` keeps an untouched one up to date with that.
`propagation` carries a correction to other sentences that a person ticks. `consistency` looks for errors in
finished work.
"""
