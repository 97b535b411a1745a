import pytest

from amrcore.formats import read


@pytest.mark.parametrize("options", ["", "--to jamr", "--to isi", "--engine rules"])
def test_alignments_read_back(amrweb, options):
    owls, _ = read(amrweb(f"align good.amr {options}").stdout)
    assert {span.nodes: span.tokens for span in owls.concept_spans} == {("o",): (0,), ("h",): (1,), ("m",): (2,)}


def test_a_record_with_no_sentence_keeps_its_graph_and_its_place(amrweb):
    text = "# ::id a\n# ::sent Birds sing.\n(b / bird)\n\n# ::id b\n# ::snt Owls\n(o / owl)"
    result = amrweb("align -", text, exits=1)
    failed, aligned = read(result.stdout)
    assert (failed.graph["b"].label, failed.sentence, list(failed.metadata)) == ("bird", None, ["id", "sent", "error"])
    assert len(aligned.concept_spans) == 1
    assert result.stderr.startswith("standard input, line 1, record a: The record has no sentence")


def test_an_old_error_goes_once_the_record_aligns(amrweb):
    failed = amrweb("align -", "(o / owl)", exits=1).stdout
    [record] = read(amrweb("align -", f"# ::snt Owls\n{failed}").stdout)
    assert record.metadata == {}


def test_open_data(amrweb, dev_head):
    assert [bool(record.concept_spans) for record in read(amrweb("align dev.amr").stdout)] == [True] * dev_head
