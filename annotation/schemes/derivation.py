"""Finding, in a worker, what a corpus's graphs use beyond its scheme."""

from collections.abc import Iterator

from amrcore.formats import read_graph
from amrcore.graph import Graph
from amrcore.graph_kind import GraphKind
from amrcore.scheme import definition_to_table, derive_scheme
from amrweb.graphs.values import Json
from amrweb.jobs.running import Claim
from annotation.access import shown_revisions
from annotation.models import Origin, Revision, State
from annotation.schemes.loading import additions_in, scheme_of
from annotation.schemes.revising import entries_of

_BATCH = 500


def derive(claim: Claim) -> Json:
    """List the changes that would cover the graphs which the job's owner sees. A model's own slips are not counted."""
    user, corpus = claim.job.owner, claim.job.corpus
    assert user is not None
    assert corpus is not None
    revisions = shown_revisions(user, corpus.sentences.all()).exclude(origin=Origin.MODEL).exclude(state=State.SKIPPED)
    ids = list(revisions.order_by("pk").values_list("pk", flat=True))

    def graphs() -> Iterator[Graph]:
        for first in range(0, len(ids), _BATCH):
            claim.report(f"{first:,} of {len(ids):,} graphs", first / len(ids))
            texts = Revision.objects.filter(pk__in=ids[first : first + _BATCH]).values_list("penman", flat=True)
            yield from (graph for graph in map(read_graph, texts) if graph.kind is GraphKind.AMR)

    own = additions_in(corpus.scheme_revisions.filter(digest=corpus.scheme_digest).first())
    found = derive_scheme(graphs(), scheme_of(corpus))
    before, after = (entries_of(definition_to_table(each)) for each in (own, own.followed_by(found.definition)))
    keys = {(section, name.removeprefix(":")): uses for (section, name), uses in found.uses.most_common()}
    changes = [
        {"section": key[0], "name": key[1], "value": after[key], "was": before.get(key), "graphs": uses}
        for key, uses in keys.items()
    ]
    return {"graphs": len(ids), "changes": changes}
