"""The job behind the Generate page, as a worker does it."""

from typing import Any

from amrcore.english import tokenize
from amrcore.errors import AmrError
from amrcore.formats import write_graph
from amrcore.graph import Graph
from amrcore.language import is_english
from amrcore.record import Record
from amrweb._meaning import meaning_check
from amrweb.api.errors import Conflict
from amrweb.graphs.values import Json
from amrweb.graphs.view import graph_view
from amrweb.jobs.models import Job
from amrweb.jobs.running import Claim
from amrweb.playground.groups import in_groups
from amrweb.playground.inputs import graphs_of
from amrweb.versions.loading import corpus_for, load_for
from amrweb.versions.serializers import ShortVersionSerializer
from generation.explanation import aligned_record
from generation.faithful import CheckedCandidate, CheckedGeneration, Faithful
from generation.meaning import MeaningCheck

_PLAIN_FIELDS = ("text", "score")
_EXPLAINED_FIELDS = (*_PLAIN_FIELDS, "missing", "added", "doubts", "round_trip")


def generate(claim: Claim) -> Json:
    """Give each graph its candidates, the most faithful first, or its error."""
    arguments = claim.job.arguments  # a job that an earlier release queued has only some of them
    version, generator = load_for(claim.job, "generate", arguments["engine"])
    parse = load_for(claim.job, "parse", None)[1].run if arguments.get("round_trip") else None
    meaning = _meaning_check(claim.job, version.engine) if arguments.get("check_meaning", True) else None
    checked = arguments["n_best"] if arguments.get("explain") else 1
    faithful = Faithful(generator, tense=arguments.get("tense"), parse=parse, meaning=meaning, checked=checked)
    records = list(graphs_of(arguments))
    generations = in_groups(version, faithful.run, [each.graph for _, each in records if isinstance(each, Record)])
    graphs = []
    for index, (record_id, record) in enumerate(records):
        if index:
            claim.report("Generating", index / len(records))
        result: Json = {"id": record_id, "penman": "", "text": None, "candidates": [], "error": None}
        result |= {"missing": [], "added": [], "doubts": None}
        if not isinstance(record, Record):
            graphs.append(result | {"error": str(record)})
            continue
        result["penman"], generation = write_graph(record.graph), next(generations)
        if isinstance(generation, AmrError):
            result["error"] = str(generation)
        else:
            result |= _described(record.graph, generation, claim.job)
        graphs.append(result)
    return {"version": ShortVersionSerializer(version).data, "graphs": graphs}


def _meaning_check(job: Job, engine: str) -> MeaningCheck | None:
    """The default parser knows English AMR, so it would doubt every role of another scheme."""
    corpus = corpus_for(job)
    if corpus and not (corpus.scheme == "amr" and is_english(corpus.language)):
        return None
    return meaning_check(engine, lambda task: load_for(job, task, None)[1])


def _described(graph: Graph, generation: CheckedGeneration, job: Job) -> dict[str, Any]:
    explain = job.arguments.get("explain", False)
    candidates = [candidate.described() for candidate in generation.candidates[: job.arguments["n_best"]]]
    fields = _EXPLAINED_FIELDS if explain else _PLAIN_FIELDS
    found = {name: candidates[0][name] for name in ("text", "missing", "added", "doubts")}
    found["candidates"] = [{name: candidate[name] for name in fields} for candidate in candidates]
    if explain:
        best = generation.candidates[0]
        found["view"] = graph_view(_aligned(graph, best, job), svg=job.arguments.get("svg", True))
        found["aligned_by"] = "generator" if best.sources else "aligner"
        found["transitions"] = candidates[0]["transitions"]
    return found


def _aligned(graph: Graph, candidate: CheckedCandidate, job: Job) -> Record:
    """A generator that does not tell where its words came from leaves that to the aligner."""
    if candidate.sources:
        return aligned_record(graph, candidate)
    record = Record(graph, tokenize(candidate.text))
    try:
        (aligned,) = load_for(job, "align", None)[1].run([record])
    except Conflict:  # no aligner is meant for the corpus's language
        return record
    return record if isinstance(aligned, AmrError) else aligned
