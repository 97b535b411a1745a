"""Importing into a corpus.

In reading order: `sources` opens the uploaded files, `matching` finds the sentences that the corpus has already,
`verdicts` decides what a graph does to such a sentence, `tally` keeps the report, `work` is the job, `starting` queues
it, and `undo` takes it back.
"""
