"""No English model, tokeniser or check runs on another language unless someone names it."""

from dataclasses import replace

import pytest

from amrweb import engines
from annotation.models import Corpus
from tests.web.engines import ENTRIES

GERMAN = "Am 3. Mai schlief die Katze auf dem E-Piano. Der Hund wartete draußen vor der Tür auf sein Futter."
NAVAJO = "# ::snt Díí ’ádahóót’įįd.\n(s1x / ’ádahóót’įįd :aspect performance :theme (s1d / díí))"


@pytest.fixture
def speak(owner, corpus):
    return lambda language: owner.patch(f"/api/corpora/{corpus.pk}/", {"language": language})


def states(corpus):
    return list(corpus.sentences.values_list("state", flat=True))


def test_a_language_is_a_tag(speak):
    assert speak("ZH_hant").json()["language"] == "zh-Hant"
    assert "not a language's code" in speak("Chinese").json()["fields"]["language"][0]


def test_german_is_cut_by_general_rules_and_left_unparsed(speak, import_text, corpus, owner, finish):
    speak("de")
    assert import_text(GERMAN)["result"]["problems"] == []
    assert states(corpus) == ["unparsed"] * 2
    assert corpus.sentences.first().tokenized().words[-2:] == ("E-Piano", ".")
    route = f"/api/corpora/{corpus.pk}/suggestions/"
    assert "No parser on this server is meant for" in finish(owner, route)["error"]
    work = {"text": "Katze", "penman": "(k / katze)", "corpus": corpus.pk}
    assert owner.post("/api/redo-edges/", work).status_code == 409
    assert "No generator" in finish(owner, "/api/generate/", work)["error"]
    assert owner.get(f"/api/concepts/?corpus={corpus.pk}").json()["model"] == "unavailable"
    assert finish(owner, route, {"engine": "words"})["result"]["parsed"] == 2


def test_an_engine_that_is_meant_for_the_language_runs(speak, import_text, corpus, monkeypatch, finish, owner):
    own = replace(engines.engine_spec("parse", "words"), name="other", languages=("de",))
    monkeypatch.setattr(engines, "ENGINES", (*ENTRIES, replace(own, location="tests.web.engines:OtherParser")))
    speak("de-CH")
    import_text(GERMAN)
    assert set(corpus.sentences.values_list("current__version__engine", flat=True)) == {"other"}
    parsed = finish(owner, "/api/parse/", {"text": GERMAN, "engine": "other"})["result"]["sentences"]
    assert [each["view"]["tokens"][-2]["text"] for each in parsed] == ["E-Piano", "Futter"]
    assert "dropped-number" not in str(parsed)


def test_a_first_import_that_is_clearly_not_english_says_so(import_text, corpus, owner):
    import_text(GERMAN, preview=True)
    assert Corpus.objects.get().language == "en"
    (note,) = import_text(GERMAN, engine="words")["result"]["problems"]
    assert "not English" in note["message"]
    assert (Corpus.objects.get().language, states(corpus)) == ("und", ["unparsed"] * 2)
    refused = owner.post(f"/api/corpora/{corpus.pk}/imports/", {"text": "Owls hunt.", "language": "en"})
    assert "language is und" in refused.json()["message"]


def test_a_later_file_in_another_language_is_not_parsed_as_english(import_text, corpus):
    import_text("Owls hunt.")
    (note,) = import_text(GERMAN, engine="words")["result"]["problems"]
    assert "does not seem to be English" in note["message"]
    assert (Corpus.objects.get().language, set(states(corpus)[1:])) == ("en", {"unparsed"})


def test_a_named_language_is_believed(finish, owner):
    job = finish(owner, "/api/imports/", {"name": "Tiere", "text": GERMAN, "language": "en"})
    assert set(states(Corpus.objects.get(pk=job["corpus"]))) == {"suggested"}


def test_navajo_graphs_are_not_aligned_and_get_umrs_checks(import_text, corpus, owner):
    import_text(NAVAJO, language="nv")
    corpus.refresh_from_db()
    view = owner.get(f"/api/sentences/{corpus.sentences.get().pk}/").json()["revision"]["view"]
    assert [token["text"] for token in view["tokens"]] == ["Díí", "’ádahóót’įįd", "."]
    assert (corpus.language, corpus.scheme, view["alignments"], view["findings"]) == ("nv", "umr", [], [])


def test_a_graph_is_built_from_nothing_on_unparsed_english(import_text, corpus, owner):
    owner.patch(f"/api/corpora/{corpus.pk}/", {"scheme": "umr"})
    import_text("Owls hunt.", parse=False)
    sentence = corpus.sentences.get()
    assert (sentence.state, sentence.error) == ("unparsed", "")
    operations = [{"op": "command", "text": "top hunt-01; h :actor owl; h :aspect habitual"}]
    work = {"text": sentence.text, "penman": "", "operations": operations, "corpus": corpus.pk}
    view = owner.post("/api/preview/", work).json()
    assert (":aspect habitual" in view["penman"], view["findings"]) == (True, [])
    saved = owner.post(f"/api/sentences/{sentence.pk}/revisions/", {**view, "base": None}).json()
    assert (saved["state"], saved["revision"]["view"]["findings"]) == ("done", [])


def test_tiers_come_with_their_words_places(import_text, corpus, owner):
    tiers = "# ::tok Kočky spí .\n# ::tier:Gloss | cat -PL | sleep |  |\n# ::tier:Translation Cats sleep.\n"
    import_text(f"# ::snt Kočky spí.\n{tiers}(s / spát-001)", language="cs")
    gloss, translation = owner.get(f"/api/sentences/{corpus.sentences.get().pk}/").json()["tiers"]
    assert gloss["cells"] == [{"text": "cat -PL", "start": 0, "end": 5}, {"text": "sleep", "start": 6, "end": 9}]
    assert translation == {"name": "Translation", "text": "Cats sleep.", "cells": None}


def test_retraining_takes_another_language_only_by_name(import_text, corpus, administrator):
    import_text(NAVAJO, language="nv", state="done")
    unasked, asked = (administrator.get(f"/api/training/{query}").json() for query in ("", f"?corpora={corpus.pk}"))
    assert (unasked["sentences"], asked["sentences"], unasked["corpora"][0]["by_default"]) == (0, 1, False)
