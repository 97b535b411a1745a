import json
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from amrcore.edit import run_command, split_token
from amrcore.errors import InputError
from amrcore.formats import holds_graphs, read, read_graph, read_sentences, write
from amrcore.record import Record
from amrcore.word_graph import Arc, Word, from_record, to_record
from tests.amrcore.word_graph.word_graphs import word_graphs


def table(text):
    return "".join(line if line.startswith("#") else line.replace(" ", "\t") for line in text.splitlines(True))


# Model-labelled.
SDP = table("""#SDP 2015
#20000001
1 Zoë Zoë NNP - - named:x-c ARG1 _
2 naps nap VBZ + + v:e-i _ ARG1
3 often often RB - + a:e-e _ _
4 . _ . - - _ _ _

""")
SDP_2014 = table(
    "#20000001\n1 Zoë Zoë NNP - - ARG1 _\n2 naps nap VBZ + + _ ARG1\n3 often often RB - + _ _\n4 . _ . - - _ _\n\n"
)
CONLLU = table("""# newdoc id = d
# sent_id = s1
# text = Al's in, Bo out
1-2 Al's _ _ _ _ _ _ _ _
1 Al Al PROPN NNP Number=Sing 3 nsubj 3:nsubj _
2 's be AUX VBZ _ 3 cop 3:cop _
3 in in ADV RB _ 0 root 0:root SpaceAfter=No
4 , , PUNCT , _ 6 punct 6:punct _
5 Bo Bo PROPN NNP _ 6 nsubj 5.1:nsubj|6:nsubj:pass _
5.1 is be AUX VBZ _ _ _ 6:cop CopyOf=2
6 out out ADV RB _ 3 conj 3:conj:and _

""")


def written(records, name):
    losses = []
    return "".join(write(records, name, on_loss=losses.append)), [loss.message for loss in losses]


def test_sdp_is_read():
    (record,) = read(SDP)
    graph = from_record(record)
    assert (record.id, graph.sentence.text, graph.framework) == ("20000001", "Zoë naps often .", "dm")
    assert (graph.arcs, graph.tops) == ((Arc(1, 0, "ARG1"), Arc(2, 1, "ARG1")), (1,))
    assert graph.words[1] == Word("nap", "VBZ", "v:e-i")
    assert written([record], "sdp2014") == (SDP_2014, ["its frames are not kept"])


def test_conllu_is_read():
    (record,) = read(CONLLU)
    graph = from_record(record)
    assert (record.id, graph.sentence.words, graph.tops) == ("s1", ("Al", "'s", "in", ",", "Bo", "out"), (2,))
    assert [arc for arc in graph.arcs if arc.target >= 4] == [Arc(2, 5, "conj:and"), Arc(5, 4, "nsubj:pass")]
    (textless,) = read(CONLLU.replace("# text = Al's in, Bo out\n", ""))
    assert textless.sentence == graph.sentence


@pytest.mark.parametrize(("text", "name"), [(SDP, "sdp"), (SDP_2014, "sdp2014"), (CONLLU, "conllu")])
def test_a_file_comes_back_unchanged_through_penman(text, name):
    assert written(read("".join(write(read(text)))), name) == (text, [])
    assert holds_graphs(text)
    assert [entry.sentence for entry in read_sentences(text)] == [record.sentence for record in read(text)]


@pytest.mark.parametrize("text", [SDP, SDP_2014, CONLLU])
@pytest.mark.parametrize(
    "change",
    [
        lambda text: "\ufeff" + text.replace("\n", "\r\n"),
        lambda text: text.replace("\t", "   "),
        lambda text: text.replace("\n", "\t\t\n"),
        lambda text: text.replace("\n\n", "\n").rstrip(),
        lambda text: text.replace("\n", "\n\n"),
        lambda text: f"My corpus\n\n```\n{text}```\n",
    ],
)
def test_untidy_files(text, change):
    assert list(read(change(text + text))) == 2 * list(read(text))


@settings(max_examples=60)
@given(word_graphs(frames=False), st.sampled_from(["sdp", "sdp2014", "conllu", "mrp"]))
def test_every_format_keeps_arcs_and_tops(graph, name):
    if name == "mrp":  # it holds only the words that are linked
        graph = replace(graph, tops=tuple(range(len(graph.words))))
    (record,) = read("".join(write([to_record(graph)], name)))
    back = from_record(record)
    assert (back.sentence.words, back.arcs, back.tops) == (graph.sentence.words, graph.arcs, graph.tops)
    assert [(word.lemma, word.tag) for word in back.words] == [(word.lemma, word.tag) for word in graph.words]


@given(st.sampled_from([SDP, CONLLU]), st.integers(0, 400), st.integers(0, 9), st.text("1.-_\t\n#|:+²", max_size=3))
def test_damage_gives_records_or_errors(text, place, length, noise):
    assert all(isinstance(item, Record | InputError) for item in read(text[:place] + noise + text[place + length :]))


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (SDP, "a:e-e\t_\t_", "a:e-e\t_", "line 12, record 20000001: The line has 8 columns, but SDP 2015 needs 9"),
        (SDP, "3\toften", "5\toften", "line 12, record 20000001: Word 3 must come here"),
        (SDP, "_\tARG1", "_\tARG1 check", "line 11, record 20000001: The label 'ARG1 check' has a space"),
        (SDP, "RB\t-", "RB\tno", "line 12, record 20000001: A word needs"),
        (CONLLU, "3:cop", "9:cop", "line 18, record s1: '9:cop' is not a dependency of this sentence"),
        (CONLLU, "\tAUX\tVBZ\t_\t3", "\t3", "line 18, record s1: The line has 7 columns"),
    ],
)
def test_a_bad_sentence_is_an_error_in_its_place(text, old, new, message):
    first, bad, last = read(text + text.replace(old, new) + text)
    assert first == last == next(read(text))
    assert str(bad).startswith(message)


@pytest.mark.parametrize(
    "text", ["1\tOwls hunt.\n2\tMice hide.", "1 plus 2 is 3 and 4 is not it", "#20000001\nOwls hunt."]
)
def test_numbered_sentences_are_still_plain_text(text):
    assert not holds_graphs(text)


def test_a_basic_tree_and_bare_words_are_read():
    (tree,) = read(table("1 Go go VERB VB _ 0 root _ _\n2 on on ADV RB _ 1 advmod _ _\n"))
    (bare,) = read(table("#20000001\n1 Go go VB\n2 on on RB\n"))
    assert (from_record(tree).arcs, from_record(tree).tops) == ((Arc(0, 1, "advmod"),), (0,))
    assert (bare.sentence.words, from_record(bare).arcs) == (("Go", "on"), ())


def test_after_retokenising_conllu_has_a_fresh_tree_and_no_stale_numbers():
    text, losses = written([split_token(next(read(CONLLU)), 5, 1).record], "conllu")
    rows = [line.split("\t") for line in text.splitlines() if line[:1].isdigit()]
    assert [(row[0], row[6]) for row in rows] == list(zip("1234567", "3306633", strict=True))
    assert losses == ["its words' other columns or properties are not kept"]


def test_sdp_reports_a_second_arc_between_two_words():
    record = run_command(next(read(SDP)), "w2 :ARG2 w1").record
    assert written([record], "sdp")[1] == ["some of its arcs are changed or left out"]


def test_mrp_leaves_out_singletons_and_finds_them_again():
    text, _ = written(read(SDP), "mrp")
    fields = json.loads(text)
    assert (fields["flavor"], fields["framework"], fields["tops"], len(fields["nodes"])) == (0, "dm", [1], 3)
    assert (fields["nodes"][1]["values"], fields["nodes"][1]["anchors"]) == (["VBZ", "v:e-i"], [{"from": 4, "to": 8}])
    assert from_record(next(read(text))).singletons == {3}
    assert "does not lie within" in str(next(read(text.replace('"to": 8', '"to": 80'))))


def test_an_amr_is_written_as_arcs_between_its_aligned_words_and_a_failure_keeps_its_place():
    amr = "# ::tok Owls sleep\n# ::alignments 0-1|0.0 1-2|0\n(s / sleep-01 :ARG0 (o / owl) :time (d / day))"
    text, losses = written([Record(read_graph("(a / amr-empty)")), *read(amr)], "sdp")
    assert [from_record(record).arcs for record in read(text)] == [(), (Arc(1, 0, "ARG0"),)]
    assert losses[-1].startswith("an AMR keeps only")


def test_real_files_lose_nothing(open_data):
    for name in ("dm", "psd"):
        records = list(read((open_data / f"mrp/little-prince.{name}.mrp").read_text(encoding="utf-8")))
        assert list(read("".join(write(records, "mrp")))) == records
    sentences = (open_data / "syntax/en_ewt-ud-dev.conllu").read_text(encoding="utf-8").split("\n\n")[:200]
    text = "\n\n".join([*sentences, ""])
    assert "".join(write(read(text), "conllu")) == text


BASIC = table("1 Bo Bo PROPN NNP _ 2 nsubj _ _\n2 ran run VERB VBD _ 0 root _ _\n3 off off ADP RP _ 2 prt _ _\n\n")


def test_a_word_without_deps_has_its_basic_arc():
    text = BASIC.replace("nsubj\t_", "nsubj\t2:nsubj|3:dep")
    (record,) = read(text)
    graph = from_record(next(read(written([record], "sdp")[0])))
    assert (graph.arcs, graph.tops) == ((Arc(1, 0, "nsubj"), Arc(1, 2, "prt"), Arc(2, 0, "dep")), (1,))
    assert written([record], "conllu") == (text, [])


COMMENTS = [
    "# sent_id = 7",
    "# text = Bo ran off",
    "# Seen twice",
    "#note=a",
    "# note = b",
    "#",
    "# newpar",
    "# a b = c",
]


@given(st.lists(st.sampled_from(COMMENTS), unique=True))
def test_a_basic_tree_and_its_comments_come_back_unchanged(comments):
    text = "".join(f"{comment}\n" for comment in comments) + BASIC
    assert written(read("".join(write(read(text)))), "conllu") == (text, [])


def test_only_the_comment_that_changed_is_rewritten():
    (record,) = read("# Seen twice\n#sent_id=a\n#genre=web\n" + BASIC)
    changed = replace(record, metadata={**record.metadata, "id": "b", "by": "Al"})
    assert written([changed], "conllu") == ("# Seen twice\n# sent_id = b\n#genre=web\n# by = Al\n" + BASIC, [])


@pytest.mark.parametrize("text", [BASIC, CONLLU])
def test_a_deleted_arc_does_not_come_back_as_the_basic_one(text):
    graph = from_record(next(read(text)))
    corrected = replace(graph, arcs=graph.arcs[1:])
    exported, losses = written([to_record(corrected)], "conllu")
    assert (from_record(next(read(exported))).arcs, losses) == (corrected.arcs, [])
    assert "\t0:root\t" in exported


ONE_WITHOUT_DEPS = BASIC.replace("nsubj\t_", "nsubj\t2:nsubj").replace("root\t_", "root\t0:root")


def test_an_arc_that_was_deleted_before_the_first_releases_export_stays_deleted():
    (record,) = read("# sent_id = 1\n# text = Bo ran off\n" + ONE_WITHOUT_DEPS)
    assert from_record(record).arcs == (Arc(1, 0, "nsubj"),)


def test_a_basic_arc_is_written_out_where_it_would_pass_for_a_deleted_one():
    (record,) = read("# sent_id = 1\n# text = Bo ran off\n# by = Al\n" + ONE_WITHOUT_DEPS)
    (again,) = read(written([replace(record, metadata={"id": "1"})], "conllu")[0])
    assert from_record(again).arcs == from_record(record).arcs == (Arc(1, 0, "nsubj"), Arc(1, 2, "prt"))


def test_the_arcs_that_completed_an_exported_parses_tree_are_not_read():
    text = table("1 Bo Bo _ NNP _ 2 nsubj 2:nsubj _\n2 ran run _ VBD _ 0 root 0:root _\n3 off off _ RP _ 2 dep _ _\n")
    assert from_record(next(read(text))).arcs == (Arc(1, 0, "nsubj"),)
