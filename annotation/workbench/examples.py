"""A corpus's own uses of some concepts, from the revisions that a user may see."""

from collections import defaultdict
from collections.abc import Sequence

from amrcore.graph import Graph, unquote
from amrweb.accounts.models import User
from amrweb.graphs.values import Json
from annotation.access import shown_revisions
from annotation.models import Corpus, Revision, State
from annotation.search.indexing import term_value
from annotation.search.models import Posting, TermKind
from annotation.team.looks import note_shown

_MOST_EXAMPLES = 3


def uses_of(concepts: Sequence[str], user: User, corpus: Corpus) -> dict[str, Json]:
    """For each concept, the ``count`` of sentences that have it, and the furthest advanced as ``examples``."""
    postings = Posting.objects.filter(
        term__kind=TermKind.CONCEPT,
        term__value__in=[term_value(concept) for concept in concepts],
        annotation__standing__in=shown_revisions(user, corpus.sentences.all()).exclude(state=State.SKIPPED),
    )
    found = defaultdict(list)
    for term, revision, state, position in postings.values_list(
        "term__value", "annotation__standing", "annotation__standing__state", "annotation__sentence__position"
    ):
        found[term].append((-State.values.index(state), position, revision))
    chosen = {term: [revision for _, _, revision in sorted(uses)[:_MOST_EXAMPLES]] for term, uses in found.items()}
    revisions = Revision.objects.select_related("annotation__sentence").in_bulk(
        {revision for each in chosen.values() for revision in each}
    )
    note_shown(user, list(revisions))
    return {
        concept: {
            "count": len(found[term_value(concept)]),
            "examples": [
                _example(revisions[pk], concept) for pk in chosen.get(term_value(concept), ()) if pk in revisions
            ],
        }
        for concept in concepts
    }


def _example(revision: Revision, concept: str) -> Json:
    record, sentence = revision.record(), revision.annotation.sentence
    node = next(
        each.id for each in record.graph.nodes if not each.constant and term_value(each.label) == term_value(concept)
    )
    tokens = record.require_sentence().tokens
    words = sorted({token for span in record.concept_spans if node in span.nodes for token in span.tokens})
    return {
        "sentence": sentence.pk,
        "position": sentence.position,
        "state": revision.state,
        "text": sentence.text,
        "highlights": [{"start": tokens[word].start, "end": tokens[word].end} for word in words],
        "penman": _with_arguments(record.graph, node),
    }


def _with_arguments(graph: Graph, node: str) -> str:
    """A node with its neighbours' bare labels: all that is needed to see how a frame is used."""
    edges = sorted(graph.outgoing(node), key=lambda edge: edge.role)
    arguments = "".join(f" {edge.role} {_short_label(graph, edge.target)}" for edge in edges)
    return f"({node} / {graph[node].label}{arguments})"


def _short_label(graph: Graph, node: str) -> str:
    names = [edge.target for edge in graph.outgoing(node) if edge.role == ":name"]
    parts = [unquote(graph[edge.target].label) for name in names[:1] for edge in graph.outgoing(name)]
    return f'"{" ".join(parts)}"' if parts else graph[node].label
