"""What a user is shown of a document's sentences: one graph for each, and its nodes with their words."""

from django.db.models import OuterRef, QuerySet, Subquery
from django.shortcuts import get_object_or_404

from amrcore.document import is_empty
from amrcore.graph import unquote
from amrcore.record import Record
from amrweb.accounts.models import User
from amrweb.graphs.values import Json
from annotation.access import require_role, seen_by
from annotation.models import Annotation, Corpus, Document, Revision, Role, Sentence, State
from annotation.team.looks import note_shown

_BATCH = 500


def get_document(user: User, pk: int, least: Role = Role.VIEWER) -> Document:
    documents = Document.objects.filter(corpus__in=Corpus.objects.open_to(user)).select_related("corpus")
    document = get_object_or_404(documents.defer("original"), pk=pk)
    require_role(user, document.corpus, least)
    return document


def graphs_for(
    user: User, sentences: QuerySet[Sentence], *, own_first: bool, shown: bool = True
) -> dict[int, Revision]:
    """The revision that counts for each sentence that has one, of those that the user may see.

    With ``own_first``, their own latest takes its place until the sentence is reviewed. They are noted as ``shown``
    unless they serve only for a score.
    """
    own = Annotation.objects.filter(sentence=OuterRef("pk"), annotator=user).values("head")
    rows = seen_by(user, sentences).annotate(own=Subquery(own)).values_list("shown_revision", "shown_state", "own")
    ids = [
        own if own_first and own and state != State.REVIEWED else counting for counting, state, own in rows if counting
    ]
    for first in range(0, len(ids) if shown else 0, _BATCH):
        note_shown(user, ids[first : first + _BATCH])
    revisions = Revision.objects.select_related("annotation__sentence").in_bulk(ids)
    return {revision.annotation.sentence_id: revision for revision in revisions.values()}


def describe_nodes(record: Record) -> dict[str, Json]:
    """Each concept node in the order of PENMAN, with its tokens, and its words or else its name."""
    graph, sentence = record.graph, record.require_sentence()
    tokens: dict[str, set[int]] = {}
    for span in record.concept_spans:
        for variable in span.nodes:
            tokens.setdefault(variable, set()).update(span.tokens)
    nodes = {}
    for node in (node for node in graph.nodes if not node.constant and not is_empty(record)):
        own = sorted(tokens.get(node.id, ()))
        names = [edge.target for edge in graph.outgoing(node.id) if edge.role == ":name"]
        spelt = [unquote(graph[edge.target].label) for name in names for edge in graph.outgoing(name)]
        words = " ".join([sentence.words[index] for index in own] or spelt)
        nodes[node.id] = {"node": node.id, "label": node.label, "tokens": own, "words": words}
    return nodes
