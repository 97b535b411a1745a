"""The interactive jobs, as a worker does them."""

from dataclasses import replace

from amrcore.abilities.memory import Recalled
from amrcore.abilities.tracing import Tracer
from amrcore.errors import AmrError
from amrcore.language import main_language
from amrcore.record import Record
from amrweb._wiki import wikifier
from amrweb.engines import engine_spec
from amrweb.graphs.values import Json
from amrweb.graphs.view import graph_view
from amrweb.jobs.running import Claim
from amrweb.playground.groups import in_groups
from amrweb.playground.inputs import sentences_of
from amrweb.suggestions.memory import Memory
from amrweb.versions.loading import load_for
from amrweb.versions.serializers import ShortVersionSerializer
from annotation.models import Corpus
from annotation.recalling import reviewed_twin
from annotation.schemes.loading import scheme_of


def parse(claim: Claim) -> Json:
    """Give each sentence its view or its error."""
    arguments = claim.job.arguments
    version, parser = load_for(claim.job, "parse", arguments["engine"])
    corpus = Corpus.objects.filter(pk=arguments.get("corpus")).first()
    language = corpus.language if corpus else main_language(engine_spec("parse", version.engine).languages)
    ids, entries = zip(*sentences_of(arguments, language), strict=True)
    finish = wikifier(parser) if arguments.get("wiki") else lambda record: record
    scheme = replace(scheme_of(None), language=language)
    memory = Memory(arguments.get("corpus"), version, parser)
    memory.learn_latest()
    readable = [entry.sentence for entry in entries if not isinstance(entry, AmrError)]
    parses = (
        map(_as_recalled, in_groups(version, parser.run, readable)) if version.remote else map(memory.parse, readable)
    )
    sentences: list[Json] = []
    for index, entry in enumerate(entries):
        if index:
            claim.report("Parsing", index / len(entries))
        if isinstance(entry, AmrError):
            sentences.append({"id": ids[index], "text": "", "view": None, "error": str(entry), "reviewed": None})
            continue
        parsed = next(parses)
        view, error = None, str(parsed) if isinstance(parsed, AmrError) else None
        if not isinstance(parsed, AmrError):
            view = graph_view(finish(parsed.record), scheme, svg=arguments.get("svg", True))
        text, owner = entry.sentence.text, claim.job.owner
        reviewed = reviewed_twin(owner, text, arguments.get("corpus")) if owner else None
        sentences.append({"id": ids[index], "text": text, "view": view, "error": error, "reviewed": reviewed})
    traceable = isinstance(parser, Tracer)
    return {"version": ShortVersionSerializer(version).data, "traceable": traceable, "sentences": sentences}


def _as_recalled(result: Record | AmrError) -> Recalled | AmrError:
    return result if isinstance(result, AmrError) else Recalled(result)
