"""Mending, splitting and joining sentences that people have worked on."""

from annotation.models import Revision

GLOSSED = """# ::id tale.1
# ::speaker Jo
# ::tier:Gloss | owl.PL | hunt | mouse.PL | hide |
# ::snt Owls hunt mice hide
(h / hunt :ARG0 (o / owl) :mod (h2 / hide :ARG0 (m / mice)))

# ::id tale.2
# ::snt Day breaks
(b / break)"""


def shown(client, sentence):
    """A sentence's state, concepts and aligned words, as a client sees it."""
    revision = client.get(f"/api/sentences/{sentence.pk}/").json()["revision"]
    view = revision["view"]
    words = [view["tokens"][index]["text"] for each in view["alignments"] for index in each["tokens"]]
    return revision["state"], [node["label"] for node in view["nodes"]], sorted(words)


def history(client, sentence):
    listed = client.get(f"/api/sentences/{sentence.pk}/revisions/").json()
    return [client.get(f"/api/revisions/{each['id']}/").json()["view"]["text"] for each in reversed(listed)]


def test_a_mended_text_keeps_graphs_states_and_history(sentences, owner, member, save, mend, restore):
    first = sentences[0]
    save(member, first)
    save(member, first, penman="(o / owl)", alignments=[], state="draft")
    assert mend(first, "text", text="Barn owls hunted.").json()["job"] is None
    first.refresh_from_db()
    assert (first.state, first.current.annotation.submitted) == ("done", first.current)
    assert shown(owner, first) == ("done", ["owls", "hunt"], ["hunted", "owls"])
    assert shown(member, first) == ("draft", ["owl"], [])
    assert history(owner, first) == ["Owls hunt."] * 3 + ["Barn owls hunted."] * 3
    oldest = Revision.objects.filter(annotation__sentence=first).earliest("pk")
    assert owner.get(f"/api/revisions/{oldest.pk}/fitted/").json()["text"] == "Barn owls hunted."
    copy = restore().sentences.first()
    assert (history(owner, copy), copy.mends[0]["before"]) == (history(owner, first), "Owls hunt.")


def test_a_split_cuts_every_graph_and_the_tiers_and_a_join_undoes_it(import_text, corpus, owner, member, save, mend):
    import_text(GLOSSED)
    first = corpus.sentences.first()
    save(member, first)
    assert mend(first, "split", offset=9).status_code == 200
    first, second, last = corpus.sentences.all()
    assert [each.position for each in (first, second, last)] == [1, 2, 3]
    assert shown(member, first) == ("draft", ["hunt", "owl"], ["Owls", "hunt"])
    assert shown(member, second) == ("draft", ["hide", "mice"], ["hide", "mice"])
    assert dict(second.metadata) == {"id": "tale.1b", "speaker": "Jo", "tier:Gloss": "| mouse.PL | hide |"}
    assert second.document == first.document

    member.post(f"/api/sentences/{second.pk}/comments/", {"text": "Why?"})
    assert mend(first, "join", next=second.pk).status_code == 200
    first, last = corpus.sentences.all()
    assert (first.text, last.position, first.comments.count()) == ("Owls hunt mice hide", 2, 1)
    assert dict(first.metadata)["tier:Gloss"] == "| owl.PL | hunt | mouse.PL | hide |"
    assert shown(member, first)[:2] == ("draft", ["multi-sentence", "hunt", "owl", "hide", "mice"])
    assert history(owner, first).count("mice hide") == 2


def test_a_suggestion_is_parsed_again_and_the_file_is_still_known(import_text, corpus, owner, mend, work):
    text = "Owls hunt mice hide. Dr.\n\nIto sleeps."
    result = import_text(text)["result"]
    first, title, name = corpus.sentences.all()
    mend(first, "split", offset=9)
    mend(title, "join", next=name.pk)
    work()
    assert [(each.text, each.current.origin) for each in corpus.sentences.all()] == [
        (each, "model") for each in ("Owls hunt", "mice hide.", "Dr. Ito sleeps.")
    ]
    assert import_text(text)["result"]["duplicates"] == 3
    owner.post(f"/api/imports/{result['import']}/undo/")
    work()
    assert corpus.sentences.count() == 3


def test_the_old_graph_is_not_imported_over_a_mended_sentence(import_text, corpus, mend):
    import_text(GLOSSED)
    mend(corpus.sentences.first(), "split", offset=9)
    result = import_text(GLOSSED)["result"]
    assert (result["added"], "mended" in result["problems"][0]["message"]) == (0, True)


def test_a_mend_that_is_sent_twice_is_made_once(sentences, owner, corpus):
    first, second, _ = sentences
    for how, body in (
        ("split", {"known": second.text, "offset": 4}),
        ("join", {"known": first.text, "next": second.pk}),
    ):
        route = f"/api/sentences/{(second if how == 'split' else first).pk}/{how}/"
        assert [owner.post(route, body).status_code for _ in range(2)] == [200, 409]
    assert [each.text for each in corpus.sentences.all()] == ["Owls hunt. Mice", "hide.", "Owls sleep."]


def test_a_save_from_before_a_mend_is_stale_and_can_then_be_kept(sentences, member, mend):
    first = sentences[0]
    route = f"/api/sentences/{first.pk}/revisions/"
    old = member.get(f"/api/sentences/{first.pk}/").json()["revision"]
    body = {name: old["view"][name] for name in ("penman", "alignments", "tokens")} | {"tokens_text": first.text}
    mend(first, "text", text="Two owls hunt.")
    refusal = member.post(route, body | {"base": old["id"]})
    assert (refusal.status_code, refusal.json()["code"]) == (409, "stale")
    assert member.post(route, body | {"base": refusal.json()["current"]["revision"]["id"]}).status_code == 201
    assert shown(member, first) == ("done", ["owls", "hunt"], ["hunt", "owls"])


def test_blind_work_stays_blind_through_a_split_and_a_join(sentences, corpus, owner, member, colleague, save, mend):
    first = sentences[0]
    wish = {"annotators": ["member", "colleague"], "overlap": 2, "last": 1}
    owner.post(f"/api/corpora/{corpus.pk}/assignments/", wish)
    secret = {"penman": "(s / secret :mod (h / hidden))", "alignments": [{"tokens": [1], "nodes": ["h"]}]}
    save(member, first, **secret)
    assert mend(first, "split", client=colleague, offset=4).status_code == 403
    mend(first, "split", offset=4)
    second, third = corpus.sentences.all()[1:3]
    assert (shown(colleague, second)[1], second.assignments.filter(finished=False).count()) == (["hunt"], 2)
    assert "hidden" in shown(member, second)[1]
    mend(second, "join", next=third.pk)
    assert "hidden" not in colleague.get(f"/api/documents/{first.document_id}/sentences/").content.decode()
    assert shown(member, second)[1][-2:] == ["mice", "hide"]


def test_sentences_of_two_documents_are_not_joined_and_a_split_needs_two_sides(upload, corpus, mend):
    upload({"a.txt": "Owls hunt.", "b.txt": "Mice hide."})
    first, second = corpus.sentences.all()
    assert mend(first, "join", next=second.pk).status_code == 409
    assert mend(first, "split", offset=99).status_code == 400
