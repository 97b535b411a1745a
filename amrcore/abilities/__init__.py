"""What an engine may offer beyond running on a batch. It says so by subclassing, and callers ask with ``isinstance``.

=================  =================  ==========================================================
Module             Class              The engine can
=================  =================  ==========================================================
`assessment`       ``Assessor``       score a graph that it did not make
`assistance`       ``Assistant``      offer alternatives, and decode edges around a person's work
`introspection`    ``Introspective``  compare its decisions with an oracle's
`memory`           ``Learner``        follow earlier corrections, with no training
`prompting`        ``Prompted``       be shown finished graphs as examples
`tense`            ``Tensed``         generate in a given tense
`tracing`          ``Tracer``         show its steps
`wiki`             ``Wikifier``       add ``:wiki`` links
=================  =================  ==========================================================
"""

__all__: list[str] = []
