"""What the parsers share. Each room imports only those before it.

`words`      a sentence's words as parsers read them, and the limit on its length
`graphs`     from scored nodes and edges to a record
`fragments`  a record as fragments on spans with links between them, and the way back
`rules`      fragments for names, dates, numbers and quantities
`training`   aligned examples, sentences to rehearse, and scores on dev
"""
