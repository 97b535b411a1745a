"""The jobs that look closely at one sentence: a parser's steps, and every parser's graph."""

import logging
from itertools import permutations

from amrcore.abilities.tracing import Tracer
from amrcore.errors import AmrError, InputError
from amrcore.formats import read_sentences
from amrcore.graph_kind import GraphKind
from amrcore.record import Record
from amrcore.sentence import Sentence
from amrweb.engines import specs
from amrweb.graphs.values import Json, edge_to_json
from amrweb.graphs.view import graph_view
from amrweb.jobs.models import Job
from amrweb.jobs.running import Claim
from amrweb.versions.loading import load_for
from amrweb.versions.serializers import ShortVersionSerializer
from annotation.team.api.comparisons import difference_to_json

_logger = logging.getLogger(__name__)


def one_sentence(text: str) -> Sentence:
    """All of a text as one sentence, whatever its line breaks."""
    entry = next(read_sentences(" ".join(text.splitlines())), InputError("The text holds no sentence"))
    if isinstance(entry, InputError):
        raise entry
    return entry.sentence


def trace(claim: Claim) -> Json:
    """Give a parse with the steps that made it."""
    arguments = claim.job.arguments
    version, parser = load_for(claim.job, "parse", arguments["engine"])
    if not isinstance(parser, Tracer):
        raise AmrError(f"The {version.engine} parser does not work in steps that it could show")
    traced = parser.trace(one_sentence(arguments["text"]))
    steps = [
        {**vars(step), "stack": list(step.stack), "nodes": list(step.nodes), "edges": [*map(edge_to_json, step.edges)]}
        for step in traced.steps
    ]
    return {"version": ShortVersionSerializer(version).data, "view": graph_view(traced.record), "steps": steps}


def compare(claim: Claim) -> Json:
    """Give each parser's view or its error, and the differences between each two AMRs."""
    sentence, with_remote = one_sentence(claim.job.arguments["text"]), claim.job.arguments.get("remote", True)
    names = [spec.name for spec in specs("parse") if with_remote or not spec.remote]
    parsers, amrs = [], {}
    for index, name in enumerate(names):
        claim.report(f"Parsing with {name}", index / len(names))
        entry, record = _parse_with(name, sentence, claim.job)
        parsers.append(entry)
        if record and not entry["word_graph"]:
            amrs[name] = record
    differences = [
        {"first": first, "second": second, "difference": difference_to_json(amrs[first], amrs[second])}
        for first, second in permutations(amrs, 2)
    ]
    return {"text": sentence.text, "parsers": parsers, "differences": differences}


def _parse_with(name: str, sentence: Sentence, job: Job) -> tuple[Json, Record | None]:
    entry: Json = {"engine": name, "version": None, "view": None, "word_graph": False, "error": None}
    entry["traceable"] = False
    try:
        version, parser = load_for(job, "parse", name)
        entry["version"] = ShortVersionSerializer(version).data
        entry["traceable"] = isinstance(parser, Tracer)
        (parsed,) = parser.run([sentence])
        if isinstance(parsed, AmrError):
            raise parsed
        return {**entry, "view": graph_view(parsed), "word_graph": parsed.kind is GraphKind.WORDS}, parsed
    except AmrError as error:
        return {**entry, "error": str(error)}, None
    except Exception as error:  # an engine that cannot even be imported must not hide the others
        _logger.exception("The %s parser failed", name)
        return {**entry, "error": f"It failed with {error!r}. The server's log has the details"}, None
