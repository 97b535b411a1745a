"""What saves and imports may cost in queries. A request's count takes in its session, its user, BEGIN and COMMIT."""

from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from annotation.models import Annotation, Assignment, Revision, Sentence
from annotation.search.models import IndexEntry, Posting
from annotation.team import queue
from annotation.team.models import Hold
from tests.cluster.processes import graphs

MOST_FOR_A_SAVE = 15 + (connection.vendor == "postgresql")  # which also locks the sentence's row


def counted(request):
    with CaptureQueriesContext(connection) as queries:
        response = request()
    assert response.status_code < 300, response.json()
    return response.json(), [query["sql"] for query in queries]


def save_counted(client, shown, concept, state):
    view = shown["revision"]["view"]
    body = {"base": shown["revision"]["id"], "penman": f"(x / {concept})", "alignments": [], "state": state}
    body |= {"tokens": view["tokens"], "marks": view["marks"]}
    return counted(lambda: client.post(f"/api/sentences/{shown['id']}/revisions/?state=draft,suggested", body))


@pytest.mark.parametrize("assignees", [0, 1, 2])
def test_opening_and_saving(owner, member, sentences, assignees):
    sentence = sentences[0]
    for client in (member, owner)[:assignees]:
        Assignment.objects.create(sentence=sentence, user=client.user)
    Sentence.objects.filter(pk=sentence.pk).update(blind=assignees > 1)

    shown, queries = counted(lambda: member.get(f"/api/sentences/{sentence.pk}/"))
    assert len(queries) <= 4
    for concept, state in [("wug", "draft"), ("blicket", "draft"), ("dax", "done")]:
        shown, queries = save_counted(member, shown, concept, state)
        finishes_assignment = bool(assignees) and state == "done"
        assert len(queries) <= MOST_FOR_A_SAVE + finishes_assignment, queries
        assert (shown["state"], shown["next"], shown["blind"]) == (state, sentences[1].pk, assignees > 1)


def test_the_queue_is_searched_outside_any_transaction(member, corpus, sentences):
    _, queries = counted(lambda: member.post(f"/api/corpora/{corpus.pk}/next/"))
    begin, end = (index for index, sql in enumerate(queries) if "SAVEPOINT" in sql)
    assert end - begin - 1 <= 4
    assert not any("annotation_assignment" in sql for sql in queries[begin:end])


@pytest.mark.parametrize("state", ["suggested", "done"])
def test_a_large_import_takes_under_a_query_a_sentence_and_stores_what_a_small_one_does(owner, work, state):
    def imported(count):
        corpus = owner.post("/api/corpora/", {"name": str(count)}).json()["id"]
        owner.post(
            f"/api/corpora/{corpus}/imports/", {"text": graphs(count).replace("hunt-01", "hunt-77"), "state": state}
        )
        with CaptureQueriesContext(connection) as queries:
            work()
        return Annotation.objects.filter(sentence__corpus=corpus).order_by("sentence__position"), len(queries)

    def terms(annotation):
        return set(Posting.objects.filter(annotation=annotation).values_list("term__kind", "term__value"))

    small, _ = imported(2)
    large, queries = imported(300)
    assert queries < 300
    assert len(large) == 300
    for annotation in large.select_related("sentence")[::50]:
        (revision,) = Revision.objects.filter(annotation=annotation)
        assert {annotation.head_id, annotation.standing_id, annotation.rank, annotation.sentence.current_id} == {
            revision.pk
        }
        assert annotation.submitted_id == (revision.pk if state == "done" else None)
        assert annotation.sentence.state == revision.state == state

    warnings = {term for term in terms(small[0]) if term[0] == "warning"}
    assert warnings
    assert terms(large[0]) == terms(small[0]) - warnings
    work()
    assert terms(large[0]) == terms(small[0])
    assert not IndexEntry.objects.filter(checks="").exists()


def test_whoever_loses_a_sentence_to_a_colleague_takes_the_next_without_searching_again(
    owner, member, corpus, sentences, monkeypatch
):
    search, searches = queue._first, []

    def search_and_be_overtaken(waiting, after):
        if found := search(waiting, after):
            searches.append(found)
            Hold.objects.create(user=owner.user, sentence_id=found[0], until=timezone.now() + timedelta(minutes=1))
        return found

    monkeypatch.setattr(queue, "_first", search_and_be_overtaken)
    assert member.post(f"/api/corpora/{corpus.pk}/next/").json()["sentence"] == sentences[1].pk
    assert len(searches) == 1
