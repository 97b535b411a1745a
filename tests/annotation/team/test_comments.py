import pytest


@pytest.fixture
def say(sentences):
    def say(client, text, thread=None, on=0):
        return client.post(f"/api/sentences/{sentences[on].pk}/comments/", {"text": text, "thread": thread}).json()

    return say


def test_threads_link_to_their_sentence_and_a_reply_reopens_one(ann, bo, viewer, sentences, route, say):
    thread = say(ann, "Which sense?")
    say(bo, "Odd sentence", on=1)
    assert thread["url"] == f"/sentences/{sentences[0].pk}/#comment-{thread['id']}"

    def listed(query):
        return [each["text"] for each in viewer.get(f"{route}comments/{query}").json()["results"]]

    bo.patch(f"/api/comments/{thread['id']}/", {"resolved": True})
    assert (listed("?resolved=false"), listed("?resolved=true")) == (["Odd sentence"], ["Which sense?"])
    assert listed("") == ["Odd sentence", "Which sense?"]
    assert [reply["author"] for reply in say(bo, "hunt-01", thread["id"])["replies"]] == ["bo"]
    assert listed("?resolved=false") == ["Which sense?", "Odd sentence"]
    assert viewer.get(f"/api/sentences/{sentences[0].pk}/").json()["comments"] == 1


def test_only_a_manager_deletes_what_others_wrote(owner, ann, bo, say):
    thread, lone = say(ann, "Which sense?"), say(ann, "Never mind")
    assert not say(ann, "Anyone?", say(bo, "hunt-01", thread["id"])["id"])["removable"]
    tries = [(bo, lone), (ann, lone), (ann, thread), (owner, thread)]
    assert [client.delete(f"/api/comments/{each['id']}/").status_code for client, each in tries] == [403, 204, 403, 204]


def test_a_bad_comment_is_refused(ann, say):
    assert "Write something" in say(ann, "  ")["message"]
    assert say(ann, "Wrong sentence", say(ann, "Here")["id"], on=1)["code"] == "not_found"


def test_a_blind_annotator_gets_answers_but_not_the_others_threads(owner, ann, bo, sentences, assign, say):
    assign(ann, bo, overlap=2)
    thread = say(ann, "Which sense?")
    say(owner, "hunt-01", thread["id"])
    route = f"/api/sentences/{sentences[0].pk}/comments/"
    assert [len(each["replies"]) for each in ann.get(route).json()] == [1]
    assert bo.get(route).json() == []
    assert say(bo, "Let me in", thread["id"])["code"] == "not_found"
    assert bo.patch(f"/api/comments/{thread['id']}/", {"resolved": True}).status_code == 404


def test_a_thread_says_who_cannot_see_it_yet(owner, ann, bo, sentences, assign, write):
    assign(ann, bo, overlap=2, count=1)
    address = f"/api/sentences/{sentences[0].pk}/comments/"
    assert owner.post(address, {"text": "Mind the tense"}).json()["hidden_from"] == ["ann", "bo"]
    assert ann.post(address, {"text": "Which sense?"}).json()["hidden_from"] == ["bo"]
    for client in (ann, bo):
        write(client, sentences[0])
    assert [thread["hidden_from"] for thread in bo.get(address).json()] == [[], []]


def test_a_comment_that_is_sent_twice_is_stored_once(ann, sentences):
    address = f"/api/sentences/{sentences[0].pk}/comments/"
    first, second = (ann.post(address, {"text": "Why?", "key": "a"}).json()["id"] for _ in range(2))
    for key in "bbc":
        thread = ann.post(address, {"text": "Yes.", "thread": first, "key": key}).json()
    assert (second, len(thread["replies"])) == (first, 2)
