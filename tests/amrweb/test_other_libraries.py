"""The library with token lists, penman, networkx and spaCy."""

import inspect
import re
from itertools import count, islice

import penman
import pytest

import amrweb

TEXT = "The  non-refundable ticket costs $40m.\n\nOwls can't swim."


@pytest.fixture(scope="module")
def spacy():
    return pytest.importorskip("spacy")


@pytest.mark.parametrize("name", amrweb.__all__)
def test_every_name_documents_its_arguments_and_has_an_example(name):
    value = getattr(amrweb, name)
    arguments = ["message"] if name == "AmrError" else inspect.signature(value).parameters
    assert [each for each in arguments if not re.search(rf"(?m)^ +{each}: ", value.__doc__)] == []
    assert ">>> " in value.__doc__


def test_token_lists_keep_their_tokens_and_a_flat_one_gets_a_hint(caplog):
    record, bad = amrweb.parse([["New York", "does", "n't", "sleep", "."], ["Owls", 7]])
    assert (record.sentence.text, record.sentence.words[0]) == ("New York doesn't sleep.", "New York")
    assert (isinstance(bad, amrweb.AmrError), caplog.text) == (True, "")
    assert len(amrweb.parse(["Owls", "hunt", "mice"])) == 3
    assert "[tokens]" in caplog.text


def test_a_record_goes_through_penman_a_dict_and_networkx():
    record = amrweb.parse("The ring that Kim wants consists of gold.")
    copies = [penman.decode(str(record)), penman.parse(str(record)), record.to_dict(), record.to_networkx()]
    assert [amrweb.score(copy, record).f1 for copy in copies] == [1] * 4
    assert amrweb.write(copies) == amrweb.write([record] * 4)
    assert amrweb.score(penman.decode(text := "(r / ring :consist-of (g / gold))"), text).f1 == 1
    assert "cat" in amrweb.generate(penman.decode("(s / sleep-01 :ARG0 (c / cat))"))


@pytest.mark.parametrize("jobs", [1, 2])
def test_an_endless_iterable_is_streamed_in_order(jobs, monkeypatch):
    monkeypatch.setattr("amrweb._cores._BEFORE_SHARING", 2)
    monkeypatch.setattr("amrweb._cores._BATCH", 2)
    results = list(islice(amrweb.iterparse((None if n == 5 else f"{n} owls" for n in count()), jobs=jobs), 9))
    assert isinstance(results.pop(5), amrweb.AmrError)
    assert results == amrweb.parse([f"{n} owls" for n in range(9) if n != 5])


def test_what_came_before_a_failure_of_the_source_gets_its_results():
    def rows():
        yield from [{"text": "Hi."}] * 2
        raise OSError

    results = amrweb.iterparse(rows())
    assert [next(results), next(results)] == [amrweb.parse({"id": "a", "text": "Hi."})] * 2
    with pytest.raises(OSError):  # noqa: PT011
        next(results)


def test_spans_and_documents_have_their_texts_graphs_on_spacys_tokens(spacy):
    doc = spacy.blank("en")(TEXT)
    first, second = amrweb.parse(doc)
    assert first.sentence.words + second.sentence.words == tuple(token.text for token in doc)
    assert first.graph == amrweb.parse("The non-refundable ticket costs $40m.").graph
    words = {first.graph[node].label: span for span in first.concept_spans for node in span.nodes}
    assert [doc[index].text for index in words["ticket"].tokens] == ["ticket"]
    assert [doc[index].text for index in words["40000000"].tokens][-2:] == ["40", "m."]
    assert amrweb.parse(doc[len(first.sentence.tokens) :]) == second


@pytest.mark.parametrize("before", [[], ["sentencizer"]])
def test_the_component_is_found_by_name_and_its_records_are_saved_with_the_document(spacy, before):
    nlp = spacy.blank("en")
    for name in (*before, "amrweb"):
        nlp.add_pipe(name)
    doc = spacy.tokens.Doc(nlp.vocab).from_bytes(nlp(TEXT).to_bytes())
    assert [sentence._.amr for sentence in doc.sents] == doc._.amrs == amrweb.parse(doc.sents)
    assert spacy.tokens.Doc.from_docs([doc, doc])._.amrs[-1].graph == doc._.amrs[-1].graph
    swim = doc[-2]
    assert [swim.sent._.amr.graph[node].label for node in swim._.amr_nodes] == ["swim-01"]
    with doc.retokenize() as merging:
        merging.merge(doc[2:5])
    assert doc._.amrs[0].sentence.words[2] == "non-refundable"
    assert (doc[:2]._.amr, nlp("")._.amrs) == (None, [])
    assert "500" in next(nlp("word " * 501).sents)._.amr_error
