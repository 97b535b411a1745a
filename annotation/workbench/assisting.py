"""The model's help, as a worker gives it."""

from amrcore import edit
from amrcore.abilities.assistance import Assistant, Vocabulary
from amrcore.errors import AmrError
from amrcore.graph import Graph
from amrweb.graphs.marks import record_of_work
from amrweb.graphs.values import Json, edge_from_json
from amrweb.graphs.view import graph_view
from amrweb.jobs.models import Job
from amrweb.jobs.running import Claim
from amrweb.versions.loading import load_for, load_version
from amrweb.versions.models import ModelVersion
from amrweb.versions.serializers import ShortVersionSerializer
from annotation.models import Corpus
from annotation.schemes.loading import scheme_of


def alternatives(claim: Claim) -> Json:
    asked = claim.job.arguments
    version, assistant = _assistant(claim.job)
    record = record_of_work(asked)
    if "node" in asked:
        found = assistant.concept_alternatives(record, asked["node"])
    elif "span" in asked:
        found = assistant.span_alternatives(record, min(asked["span"]), max(asked["span"]) + 1)
    else:
        found = assistant.role_alternatives(record, edge_from_json(asked["edge"]))
    labels = [{"label": each.label, "probability": round(float(each.probability), 4)} for each in found]
    return {"version": version, "alternatives": labels}


def redo_edges(claim: Claim) -> Json:
    version, assistant = _assistant(claim.job)
    record = record_of_work(claim.job.arguments)
    redone = edit.redo_edges(record, assistant)
    before, after = _statements(record.graph), _statements(redone.graph)
    return {
        "version": version,
        "view": graph_view(redone, scheme_of(Corpus.objects.filter(pk=claim.job.arguments.get("corpus")).first())),
        "added": len(after - before),
        "removed": len(before - after),
    }


def vocabulary(claim: Claim) -> Json:
    version = ModelVersion.objects.get(pk=claim.job.arguments["version"])
    parser = load_version(version)
    known = parser.vocabulary() if isinstance(parser, Assistant) else Vocabulary((), ())
    return {"version": version.pk, "concepts": list(known.concepts), "roles": list(known.roles)}


def _assistant(job: Job) -> tuple[Json, Assistant]:
    version, parser = load_for(job, "parse", job.arguments["engine"])
    if not isinstance(parser, Assistant):
        raise AmrError(f"The parser {version.engine} only parses whole sentences: choose another engine")
    return ShortVersionSerializer(version).data, parser


def _statements(graph: Graph) -> set[tuple[str, str, str]]:
    """A constant counts by its label, since its id depends on its place."""
    ends = {node.id: node.label if node.constant else node.id for node in graph.nodes}
    return {(edge.source, edge.role, ends[edge.target]) for edge in graph.edges}
