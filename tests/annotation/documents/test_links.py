"""Links across sentences: how they outlast changes of the graphs, and how a team makes them."""

from itertools import pairwise

import pytest

import amrweb
from amrcore.document import Link, NodeRef
from amrcore.formats import read_documents

ALL = ((0, "o"), (1, "t"), (2, "b"))


@pytest.fixture
def story(upload, corpus):
    upload({"story.txt": "Owls hunt. They rest. Birds sleep."})
    return list(corpus.sentences.all())


@pytest.fixture
def route(story):
    return f"/api/documents/{story[0].document_id}/links/"


@pytest.fixture
def link(story, route):
    """Save a chain of (sentence index, variable) pairs, on what the client was last shown."""

    def link(client, *nodes, more=(), **body):
        ends = [{"sentence": story[index].pk, "node": node} for index, node in nodes]
        links = [{"source": one, "relation": ":same-entity", "target": other} for one, other in pairwise(ends)]
        base = client.get(route).json()["revision"]
        return client.post(route, {"base": base and base["id"], "links": [*links, *more], **body})

    return link


def spelt(links):
    def name(end):
        return end if isinstance(end, str) else f"{end['position']}.{end['node']}{'?' * end['lost']}"

    return [f"{name(each['source'])} {name(each['target'])}" for each in links]


def shown(client, route):
    return spelt(client.get(route).json()["links"])


def exported(client, corpus):
    (document,) = read_documents(client.get(f"/api/corpora/{corpus.pk}/export/?format=umr").getvalue().decode())
    assert document.faults == ()
    return [[document[node].label for node in chain] for chain in document.chains]


def test_links_follow_edits_and_a_lost_node_is_flagged_until_it_is_back(story, route, link, owner, corpus, save):
    link(owner, *ALL)
    save(owner, story[0], penman="(h / hunt-01 :ARG0 (x / owl))", alignments=[{"tokens": [0], "nodes": ["x"]}])
    before = owner.get(f"/api/sentences/{story[1].pk}/").json()["revision"]["view"]
    save(owner, story[1], penman="(r / rest-01)", alignments=[{"tokens": [1], "nodes": ["r"]}])
    assert shown(owner, route) == ["1.x 2.t?", "2.t? 3.b"]
    assert exported(owner, corpus) == [["owl", "birds"]]
    loss, still_amr = owner.get(f"/api/corpora/{corpus.pk}/export/losses/?format=umr").json()["losses"]
    assert (loss["count"], "no longer" in loss["message"]) == (2, True)
    assert "stays AMR" in still_amr["message"]
    of_penman = owner.get(f"/api/corpora/{corpus.pk}/export/losses/").json()["losses"]
    assert [(loss["count"], "links across sentences" in loss["message"]) for loss in of_penman] == [(3, True)]

    current = owner.get(route).json()
    assert owner.post(route, {"base": current["revision"]["id"], "links": current["links"]}).status_code == 201
    save(owner, story[1], penman=before["penman"], alignments=before["alignments"])
    assert shown(owner, route) == ["1.x 2.t", "2.t 3.b"]


def test_links_follow_a_split_a_join_and_the_new_parses_and_the_archive(story, route, link, owner, mend, work, restore):
    link(owner, (0, "h"), (1, "t"), (2, "b"))
    mend(story[0], "split", offset=4)
    work()
    assert shown(owner, route) == ["2.h 3.t", "3.t 4.b"]
    mend(story[1], "join", next=story[2].pk)
    work()
    assert shown(owner, route) == ["2.h 3.t", "3.t 3.b"]
    assert shown(owner, f"/api/documents/{restore().documents.get().pk}/links/") == ["2.h 3.t", "3.t 3.b"]


def test_a_link_to_a_deleted_sentence_is_flagged_and_does_not_stop_saving(story, route, link, owner):
    link(owner, *ALL)
    owner.delete(f"/api/sentences/{story[2].pk}/")
    current = owner.get(route).json()
    assert (spelt(current["links"])[1], current["links"][1]["target"]["label"]) == ("2.t None.b?", "birds")
    assert owner.post(route, {"base": current["revision"]["id"], "links": current["links"]}).status_code == 201


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"target": {"sentence": 0, "node": "o"}}, "no graph for sentence 0"),
        ({"target": {"revision": 0, "node": "o"}}, "no graph for revision 0"),
        ({"target": 7}, "An end is a constant"),
        ({"target": "two words"}, "one word"),
        ({"relation": "same"}, "not a relation"),
    ],
)
def test_a_faulty_link_is_named(link, owner, change, cause):
    answer = link(owner, more=[{"group": "modal", "source": "root", "relation": ":modal", "target": "author"} | change])
    assert (answer.status_code, cause in answer.json()["message"]) == (400, True)


def test_a_draft_leaves_done_links_standing_and_a_second_tab_is_stale(route, link, owner, member, corpus):
    first = link(member, *ALL[:2]).json()["revision"]["id"]
    link(member, *ALL, state="draft")
    assert (shown(owner, route), exported(owner, corpus)) == (["1.o 2.t"], [["owls", "they"]])
    stale = member.post(route, {"base": first, "links": []})
    assert (stale.status_code, spelt(stale.json()["current"]["links"])) == (409, ["1.o 2.t", "2.t 3.b"])
    assert [each["state"] for each in owner.get(route + "revisions/").json()["results"]] == ["draft", "done"]


def test_links_are_blind_then_scored_compared_and_reviewed(story, route, link, owner, member, colleague, corpus, save):
    wish = {"annotators": ["member", "colleague"], "overlap": 2, "by": "document", "links": True}
    owner.post(f"/api/corpora/{corpus.pk}/assignments/", wish)
    for sentence in story:
        save(member, sentence)
        save(colleague, sentence)
    theirs = link(member, *ALL).json()["revision"]["id"]
    hidden = colleague.get(route).json()
    assert (hidden["blind"], hidden["links"], hidden["versions"], exported(colleague, corpus)) == (True, [], [], [])
    assert colleague.get(f"/api/link-revisions/{theirs}/").status_code == 404
    assert colleague.post(route, {"base": theirs, "links": []}).status_code == 400
    assert owner.get(route).json()["awaited"] == ["colleague"]

    own = link(colleague, ALL[0], ALL[2]).json()["revision"]["id"]
    compared = colleague.get(f"/api/link-revisions/{theirs}/comparison/{own}/").json()
    assert (spelt(compared["only_first"]), compared["only_second"]) == (["1.o 2.t", "2.t 3.b"], [])
    link(colleague, *ALL)  # too late to count as their own
    (row,) = owner.get(f"/api/corpora/{corpus.pk}/agreement/documents/?blind=true").json()["results"]
    assert (row["links"]["pairs"], row["links"]["coreference"], row["links"]["modal"]) == (1, 0.5, None)

    assert link(member, *ALL, state="reviewed").status_code == 403
    link(owner, *ALL[:2], state="reviewed")
    link(member, *ALL[1:])
    assert exported(member, corpus) == [["owls", "they"]]
    corpus.memberships.filter(user=member.user).update(role="reviewer")
    refusal = link(member, *ALL, state="reviewed").json()
    assert refusal["code"] == "reviewed"
    assert link(member, *ALL, state="reviewed", replaces=refusal["current"]["counting"]["id"]).status_code == 201


def test_removing_an_assignee_lifts_the_blind_of_the_links(story, route, owner, member, colleague, corpus):
    wish = {"annotators": ["member", "colleague"], "overlap": 2, "by": "document", "links": True}
    owner.post(f"/api/corpora/{corpus.pk}/assignments/", wish)
    owner.delete(f"/api/corpora/{corpus.pk}/members/{corpus.memberships.get(user=colleague.user).pk}/")
    assert member.get(route).json()["blind"] is False


def test_the_model_suggests_beside_peoples_links_and_only_for_english(
    route, link, owner, member, corpus, finish, monkeypatch
):
    monkeypatch.setitem(
        vars(amrweb), "suggest_links", lambda _: [Link(NodeRef(0, "o"), ":same-entity", NodeRef(1, "t"))]
    )
    link(member, *ALL[1:], state="draft")
    for _ in range(2):
        assert finish(member, route + "suggestions/")["result"] == {"suggested": 1, "kept": 0}
    suggestion, _ = owner.get(route + "revisions/").json()["results"]
    assert (shown(owner, f"/api/link-revisions/{suggestion['id']}/"), shown(member, route)) == (
        ["1.o 2.t"],
        ["2.t 3.b"],
    )
    type(corpus).objects.update(language="de")
    assert member.post(route + "suggestions/").status_code == 409


def test_linked_sentences_stay_in_their_document_and_outlast_an_undo(link, owner, corpus, finish):
    link(owner, *ALL[:2])
    assert owner.post(f"/api/corpora/{corpus.pk}/documents/", {"name": "Rest", "first": 2}).status_code == 409
    result = finish(owner, f"/api/imports/{corpus.imports.get().pk}/undo/")["result"]
    assert (result["removed"], result["left"]) == (1, 2)
