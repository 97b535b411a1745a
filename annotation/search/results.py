"""A page of found sentences, each with its annotations that fit and what to light up in them."""

from collections import defaultdict
from collections.abc import Sequence

from amrcore.graph import Graph
from amrcore.layout import walk
from amrweb.accounts.models import User
from amrweb.graphs.values import Json, edge_to_json, tokens_to_json
from annotation.models import Revision, Sentence, State
from annotation.schemes.loading import scheme_of
from annotation.search.finding import Found, candidates
from annotation.search.query import Parts, Query, answering_parts, tokens_with
from annotation.team.looks import note_shown

_MOST_EXCERPTS = 8


def describe_results(user: User, query: Query, found: Found, ids: Sequence[int]) -> list[Json]:
    if found.hits is None:
        standing = list(candidates(user, query).order_by().filter(sentence__in=ids).values_list("standing", flat=True))
    else:
        wanted = set(ids)
        standing = [revision for sentence, revision in found.hits if sentence in wanted]
    revisions = Revision.objects.filter(pk__in=standing).select_related(
        "annotation__sentence__corpus", "annotation__annotator"
    )
    hits: dict[int, list[Json]] = defaultdict(list)
    for revision in sorted(revisions, key=lambda each: (-State.values.index(each.state), -each.pk)):
        record = revision.record()
        parts = answering_parts(query, record, scheme_of(revision.annotation.sentence.corpus))
        hits[revision.annotation.sentence_id].append(_hit(revision, record.graph, parts))
    note_shown(user, [hit["revision"] for each in hits.values() for hit in each if hit["excerpts"] or hit["warnings"]])
    sentences = Sentence.objects.select_related("corpus").in_bulk(ids)
    return [_result(sentences[pk], hits[pk], query) for pk in ids if pk in sentences]


def describe_sentence(sentence: Sentence) -> Json:
    return {
        "id": sentence.pk,
        "corpus": sentence.corpus_id,
        "corpus_name": sentence.corpus.name,
        "position": sentence.position,
        "identifier": sentence.identifier,
        "text": sentence.text,
    }


def annotator_of(revision: Revision) -> str | None:
    annotator = revision.annotation.annotator
    return annotator.username if annotator else None


def _result(sentence: Sentence, hits: list[Json], query: Query) -> Json:
    tokenized = sentence.tokenized()
    tokens = tokens_to_json(tokenized)
    marks = hits[0]["marks"] if hits else text_marks(tokens, tokens_with(query.text, tokenized))
    return {**describe_sentence(sentence), "marks": marks, "hits": hits}


def _hit(revision: Revision, graph: Graph, parts: Parts) -> Json:
    return {
        "revision": revision.pk,
        "annotator": annotator_of(revision),
        "state": revision.state,
        "nodes": [node.id for node in graph.nodes if node.id in parts.nodes],
        "edges": [edge_to_json(edge) for edge in graph.edges if edge in parts.edges],
        "tokens": sorted(parts.tokens),
        "marks": text_marks(revision.tokens, parts.tokens),
        "excerpts": _excerpts(graph, parts)[:_MOST_EXCERPTS],
        "warnings": [{"code": finding.code, "message": finding.message} for finding in parts.findings],
    }


def text_marks(tokens: list[Json], lit: set[int]) -> list[Json]:
    """The stretches of the text to light up. Neighbouring tokens make one."""
    marks: list[Json] = []
    for index in sorted(lit):
        if index - 1 in lit:
            marks[-1]["end"] = tokens[index]["end"]
        else:
            marks.append({"start": tokens[index]["start"], "end": tokens[index]["end"]})
    return marks


def _excerpts(graph: Graph, parts: Parts) -> list[str]:
    """The lit parts in a few words each: an edge with both its ends, or a node that no such edge has."""
    edges = [branch.edge for branch in walk(graph) if branch.edge in parts.edges]
    alone = parts.nodes - {end for edge in edges for end in (edge.source, edge.target)}
    excerpts = [f"{graph[edge.source].label} {edge.role} {graph[edge.target].label}" for edge in edges]
    return list(dict.fromkeys(excerpts + [node.label for node in graph.nodes if node.id in alone]))
