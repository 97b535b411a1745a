import pytest

import amrweb
from amrcore.document import MODAL, Document, Link, NodeRef, chain_links
from amrcore.formats import read, write_documents
from annotation.links.anchors import anchored
from annotation.links.saving import assign_links, save_links
from annotation.models import State

STORY = """
# ::id tale.1
# ::snt Owls hunt
(o / owls :mod (h / hunt))

# ::id tale.2
# ::snt They rest
(t / they :mod (r / rest))

# ::id tale.3
# ::snt Birds sleep
(b / birds :mod (s / sleep))
"""
OWLS, THEY, BIRDS = NodeRef(0, "o"), NodeRef(1, "t"), NodeRef(2, "b")
SURE = Link("author", ":full-affirmative", NodeRef(0, "h"), MODAL)


@pytest.fixture
def story(import_text, corpus):
    import_text(STORY, state="done")
    return list(corpus.sentences.all())


@pytest.fixture
def link(story):
    def link(client, links, state=State.DONE):
        document = story[0].document
        own = document.linkings.filter(annotator=client.user).first()
        stored = anchored(links, [sentence.current for sentence in story])
        save_links(document, client.user, stored, state, base=own and own.head_id)

    return link


def link_scores(client, route, **query):
    links = client.get(f"{route}report/", query).json()["links"]
    return links and {score["name"]: [each and each["value"] for each in score["results"]] for score in links["scores"]}


def umr(*links):
    return "".join(write_documents([Document(tuple(read(STORY)), links)]))


def test_a_umr_file_is_scored_against_the_links_that_were_gold_at_the_start(owner, stranger, link, evaluate):
    link(owner, [*chain_links([OWLS, THEY, BIRDS]), SURE], State.DRAFT)
    assert link_scores(owner, evaluate(file=umr(SURE))) is None
    link(owner, [*chain_links([OWLS, THEY, BIRDS]), SURE])
    route = evaluate(file=umr(*chain_links([OWLS, BIRDS]), SURE))
    assert link_scores(owner, evaluate(file=STORY)) is None
    link(owner, [])
    assert link_scores(owner, route) == {"coreference": [0.5], "modal": [1]}
    assert '"coreference",0.5' in owner.get(f"{route}export/", {"format": "csv", "table": "scores"}).content.decode()
    assert stranger.get(f"{route}report/").status_code == 404


def test_a_parser_gets_the_suggested_chains_and_may_stand_beside_a_file(owner, link, evaluate, monkeypatch):
    def join_tops(records):
        return chain_links(NodeRef(index, record.graph.top) for index, record in enumerate(records))

    monkeypatch.setitem(vars(amrweb), "suggest_links", join_tops)
    link(owner, [*chain_links([OWLS, THEY, BIRDS]), SURE])
    route, second = evaluate(), evaluate(file=umr(SURE))
    assert link_scores(owner, route) == {"coreference": [1]}
    assert link_scores(owner, route, second=second.split("/")[-2]) == {"coreference": [1, 0], "modal": [None, 1]}


def test_an_annotators_links_are_scored_but_not_for_one_who_links_blind(
    owner, member, log_in, corpus, story, link, save, evaluate
):
    for sentence in story:
        save(member, sentence, state="done")
    link(owner, chain_links([OWLS, THEY, BIRDS]))
    link(member, chain_links([OWLS, THEY]))
    route = evaluate(annotator="member")
    assert link_scores(member, route) == {"coreference": [0.5]}
    late, later = log_in("late"), log_in("later")
    corpus.memberships.create(user=late.user, role="annotator")
    assign_links([(story[0].document_id, each.user.pk) for each in (late, later)])
    assert (link_scores(late, route), link_scores(owner, route)) == (None, {"coreference": [0.5]})


def test_in_a_umr_corpus_the_parses_are_converted(owner, corpus, import_text, evaluate):
    corpus.scheme = "umr"
    corpus.save()
    import_text("# ::snt They\n(p / person :refer-person 3rd :refer-number plural)", state="done")
    evaluation = owner.get(evaluate()).json()
    assert (evaluation["score"]["value"], "converted by rule" in evaluation["notes"][0]) == (1, True)
