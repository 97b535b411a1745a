"""Another name for `amrcore.abilities.tracing`."""

from amrcore.abilities.tracing import Step, Trace, Tracer

__all__ = ["Step", "Trace", "Tracer"]
