"""The interactive jobs, as a worker does them."""

from amrcore.errors import AmrError
from amrcore.formats import read, read_sentences, write_graph
from amrcore.tracing import Tracer
from amrweb.graphs.values import Json
from amrweb.graphs.view import graph_view
from amrweb.jobs.running import Claim
from amrweb.training.loading import load_for
from amrweb.training.serializers import ShortVersionSerializer
from annotation.recalling import reviewed_twin


def parse(claim: Claim) -> Json:
    """Give each sentence its view or its error."""
    arguments = claim.job.arguments
    version, parser = load_for(claim.job, "parse", arguments["engine"])
    entries = list(read_sentences(arguments["text"], split=arguments["split"]))
    sentences: list[Json] = []
    for index, entry in enumerate(entries):
        if index:
            claim.report("Parsing", index / len(entries))
        if isinstance(entry, AmrError):
            sentences.append({"text": "", "view": None, "error": str(entry), "reviewed": None})
            continue
        (parsed,) = parser.run([entry.sentence])
        view, error = (None, str(parsed)) if isinstance(parsed, AmrError) else (graph_view(parsed), None)
        text, owner = entry.sentence.text, claim.job.owner
        reviewed = reviewed_twin(owner, text, arguments.get("corpus")) if owner else None
        sentences.append({"text": text, "view": view, "error": error, "reviewed": reviewed})
    traceable = isinstance(parser, Tracer)
    return {"version": ShortVersionSerializer(version).data, "traceable": traceable, "sentences": sentences}


def generate(claim: Claim) -> Json:
    """Give each graph its candidates or its error."""
    arguments = claim.job.arguments
    version, generator = load_for(claim.job, "generate", arguments["engine"])
    # The request was refused if any graph was malformed.
    records = [record for record in read(arguments["penman"]) if not isinstance(record, AmrError)]
    graphs = []
    for index, record in enumerate(records):
        if index:
            claim.report("Generating", index / len(records))
        result: Json = {"penman": write_graph(record.graph), "text": None, "candidates": [], "error": None}
        (generation,) = generator.run([record.graph])
        if isinstance(generation, AmrError):
            result["error"] = str(generation)
        else:
            best = generation.candidates[: arguments["n_best"]]
            result.update(text=generation.text, candidates=[{"text": c.text, "score": float(c.score)} for c in best])
        graphs.append(result)
    return {"version": ShortVersionSerializer(version).data, "graphs": graphs}
