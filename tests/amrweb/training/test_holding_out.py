import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrweb.training.holding_out import in_slice
from annotation.texts import text_key
from tests.amrweb.training.texts import HELD, TAUGHT
from tests.web.engines import WordParser


@pytest.fixture
def given_to_parser(before_training):
    trainings = []
    before_training(WordParser, trainings.append)
    return trainings


def texts(training):
    return {record.sentence.text for record in training.examples}


def test_keys_never_change_and_a_tenth_is_held_out():
    assert text_key("Owls hunt.") == "ec20372758c1c977"
    assert 0.08 < len(HELD) / (len(HELD) + len(TAUGHT)) < 0.12


@given(st.lists(st.text("abcé1", min_size=1), min_size=1), st.sampled_from(["", " ", " , ", "\u00a0", "’"]))
def test_case_spacing_and_punctuation_do_not_change_a_key(words, between):
    assert text_key(between.join(words).upper() + "!") == text_key(" ".join(words))


def test_on_the_first_day_everything_is_learnt(correct, retrain, given_to_parser, administrator):
    correct(HELD[:3])
    assert administrator.get("/api/training/").json()["held_out"] is None
    run = retrain(tasks=["parse"], activate_if_not_worse=True)
    (report,), (version,) = run["reports"], run["versions"]
    assert texts(given_to_parser[0]) == set(HELD[:3])
    assert (run["held_out"], version["learnt"], report["verdict"], report["figures"]) == (0, 3, "too_few", None)
    assert (report["fit"]["held_out"], report["fit"]["better"], report["fit"]["verdict"]) == (False, 3, "too_few")
    assert not version["active"]
    assert "too few held-out sentences to tell" in run["notes"][0]


def test_no_engine_sees_the_slice_or_a_twin_of_it(correct, retrain, given_to_parser, administrator):
    twin = HELD[0].upper()
    assert in_slice(text_key(twin))
    correct([*HELD[:10], twin, *TAUGHT[:2]])
    assert administrator.get("/api/training/").json()["held_out"] == 11
    run = retrain(tasks=["parse"], activate=True)
    assert (run["sentences"], run["held_out"], run["reports"][0]["sentences"]) == (13, 11, 10)
    correct(TAUGHT[2:3])
    assert retrain(tasks=["parse"])["held_out"] == 11
    assert [texts(training) for training in given_to_parser] == [set(TAUGHT[:2]), set(TAUGHT[:3])]
    assert not any(training.dev or training.silver or list(training.text) for training in given_to_parser)


def test_what_an_ancestor_learnt_is_never_a_test(correct, retrain, given_to_parser, corpus):
    correct(HELD[:3])
    retrain(tasks=["parse"], activate=True)
    corpus.sentences.all().delete()
    correct(TAUGHT[:1])
    retrain(tasks=["parse"], activate=True)
    correct(HELD[:11])
    parser, generator = retrain()["reports"]
    assert texts(given_to_parser[-1]) == {*HELD[:3], TAUGHT[0]}
    assert (parser["sentences"], parser["seen"], parser["verdict"]) == (8, 3, "too_few")
    assert (generator["sentences"], generator["seen"]) == (11, 0)

    # A fresh start has not seen them, but the version that it is compared with has.
    (report,) = retrain(tasks=["parse"], from_shipped=True)["reports"]
    assert texts(given_to_parser[-1]) == {TAUGHT[0]}
    assert (report["old"]["number"], report["sentences"]) == (2, 8)


def test_the_slice_can_be_learnt_on_request(correct, retrain):
    correct([*HELD[:10], TAUGHT[0]])
    run = retrain(tasks=["parse"], hold_out=False)
    assert (run["held_out"], run["versions"][0]["learnt"], run["reports"][0]["sentences"]) == (0, 11, 0)


def test_a_draft_in_the_slice_is_neither_learnt_nor_a_test(correct, retrain, import_text, corpus, member, save):
    correct([*HELD[:10], TAUGHT[0]])
    import_text(HELD[10])
    save(member, corpus.sentences.last(), state="draft")
    run = retrain(tasks=["parse"], include_drafts=True)
    assert (run["sentences"], run["versions"][0]["learnt"], run["reports"][0]["sentences"]) == (12, 1, 10)


def test_by_document_the_first_sentence_decides_for_all(
    correct, retrain, given_to_parser, owner, administrator, corpus
):
    correct(TAUGHT[:2])
    retrain(tasks=["parse"], activate=True)
    corpus.sentences.all().delete()
    correct([HELD[0], *TAUGHT[:11], TAUGHT[11], HELD[1]])
    for name, first in (("held", 1), ("taught", 13)):
        owner.post(f"/api/corpora/{corpus.pk}/documents/", {"name": name, "first": first})
    owner.patch(f"/api/corpora/{corpus.pk}/", {"hold_out_by": "document"})
    assert administrator.get("/api/training/").json()["held_out"] == 10
    (report,) = retrain(tasks=["parse"])["reports"]
    # The base has learnt two of the held-out document's sentences, so those are no test.
    assert texts(given_to_parser[-1]) == {*TAUGHT[:2], TAUGHT[11], HELD[1]}
    assert (report["sentences"], report["seen"]) == (10, 2)
