"""What an engine from elsewhere gets from a corpus: examples for its prompts, and engines to complete its parses."""

from collections.abc import Callable
from functools import partial
from typing import Any

from amrcore.abilities.prompting import Examples, Prompted
from amrcore.engine import Engine
from amrcore.language import is_english
from amrcore.penman_parser import PenmanParser
from amrweb.accounts.corpus_access import CorpusRow
from amrweb.accounts.models import User
from amrweb.engines import engine_spec
from amrweb.hooks import Hook

_AnyEngine = Engine[Any, Any]

# From a corpus, and the user who waits for the answer if one does, to its finished graphs.
examples_in: Hook[[Any, User | None], Examples] = Hook("examples_in")


def helped(
    engine: _AnyEngine, corpus: CorpusRow | None, user: User | None, load: Callable[[str], _AnyEngine]
) -> _AnyEngine:
    """The engine for one job. ``load`` gives the default engine of a task, as it serves that job."""
    if isinstance(engine, PenmanParser):
        in_english = is_english(corpus.language) if corpus else engine_spec(engine.task, engine.name).knows("en")
        is_amr = corpus is None or corpus.scheme == "amr"
        engine = engine.with_helpers(
            aligner=partial(load, "align") if in_english else None,
            assessor=partial(load, "parse") if in_english and is_amr else None,
        )
    if isinstance(engine, Prompted) and corpus:
        engine = engine.with_examples(examples_in(corpus, user))
    return engine
