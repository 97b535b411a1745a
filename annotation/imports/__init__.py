"""Importing into a corpus.

In reading order: `zips` and `sources` open the uploaded files, `matching` finds the sentences that the corpus has,
`verdicts` decides what a graph does to such a sentence, `linked` takes the files that have links, `tally` keeps the
report, `work` is the job, `starting` queues it, and `undo` takes it back.
"""
