import json
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrcore.align import CombinedAligner, EmAligner, RuleAligner
from amrcore.alignment import RELATION, Alignment
from amrcore.engine import Training
from amrcore.errors import InputError, ModelError, TrainingError, TrainingStopped
from amrcore.graph import GraphBuilder
from amrcore.record import Record
from amrcore.sentence import Sentence, Token

LEARNERS = [EmAligner, CombinedAligner]
WORDS = """the cat cats not and , . ? how many teacher unhappy Paris US 5 June 2012 two million <i> </i> - taller
    people who $ % never a up gave ½ ٣ 1e999 🙂"""
CONCEPTS = """cat and person thing name date-entity amr-unknown teach-01 happy-01 have-degree-91 have-org-role-91 more
    you give-up-07 multi-sentence monetary-quantity dollar city ever ordinal-entity"""
ROLES = ":ARG0 :ARG1 :ARG2 :ARG3 :ARG0-of :op1 :op2 :name :wiki :polarity :mode :quant :month :year :time :unit :value"
CONSTANTS = '- + 1 5 6 2012 2000000 imperative "Paris" "" "-" "16:30"'


@pytest.fixture(scope="module", params=[RuleAligner, *LEARNERS])
def aligner(request):
    return request.param.load()


@st.composite
def records(draw):
    builder = GraphBuilder()
    roles = st.sampled_from(ROLES.split())
    nodes = []
    for concept in draw(st.lists(st.sampled_from(CONCEPTS.split()), min_size=1, max_size=10)):
        node = builder.add_concept(concept)
        if nodes:
            builder.add_edge(draw(st.sampled_from(nodes)), draw(roles), node)
        nodes.append(node)
    some_node = st.sampled_from(nodes)
    for source, role, target in draw(st.lists(st.tuples(some_node, roles, some_node), max_size=3)):
        builder.add_edge(source, role, target)
    for parent, role, label in draw(st.lists(st.tuples(some_node, roles, st.sampled_from(CONSTANTS.split())))):
        builder.add_constant(parent, role, label)
    words = draw(st.lists(st.sampled_from(WORDS.split()), min_size=1, max_size=12))
    starts = [sum(len(word) + 1 for word in words[:index]) for index in range(len(words))]
    tokens = tuple(Token(word, start, start + len(word)) for word, start in zip(words, starts, strict=True))
    return Record(builder.build(), Sentence(" ".join(words), tokens))


def aligned_nodes(record):
    return sorted(node for span in record.alignments for node in span.nodes)


@given(item=records())
def test_spans_are_contiguous_and_disjoint_and_hold_every_node_once(aligner, item):
    [aligned] = aligner.run([item])
    assert aligned_nodes(aligned) == sorted(node.id for node in item.graph.nodes)
    tokens = [index for span in aligned.alignments for index in span.tokens]
    assert tokens == [index for span in aligned.alignments for index in range(span.start, span.end)]
    assert tokens == sorted(set(tokens))
    assert aligner.run([aligned]) == [aligned]
    if not all(word.startswith("<") for word in item.sentence.words):
        assert not any(item.sentence.words[index].startswith("<") for index in tokens)


@given(item=records(), data=st.data())
def test_a_persons_alignment_is_kept_and_not_reused(aligner, item, data):
    indexes = range(len(item.sentence.tokens))
    tokens = data.draw(st.sets(st.sampled_from(indexes), min_size=1))
    nodes = data.draw(st.sets(st.sampled_from([node.id for node in item.graph.nodes]), min_size=1))
    theirs = Alignment(tuple(tokens), tuple(nodes), by_person=True)
    [aligned] = aligner.run([replace(item, alignments=(theirs,))])
    assert [span for span in aligned.alignments if span.by_person] == [theirs]
    assert aligned_nodes(aligned) == sorted(node.id for node in item.graph.nodes)
    if len(tokens) < len(indexes):
        assert all(tokens.isdisjoint(span.tokens) for span in aligned.alignments if not span.by_person)


def test_a_programs_alignments_are_replaced_and_a_persons_relation_stays(aligner, record):
    item = record("cats sleep on mats", "(s / sleep-01 :ARG0 (c / cat) :location (m / mat))")
    relation = Alignment((2,), edges=item.graph.edges[1:], kind=RELATION, by_person=True)
    [aligned] = aligner.run([replace(item, alignments=(Alignment((0,), ("m",)), relation))])
    assert aligned.alignments == (Alignment((0,), ("c",)), Alignment((1,), ("s",)), relation, Alignment((3,), ("m",)))


def test_a_record_with_no_words_is_an_error_in_its_place(aligner, record):
    good = record("cats", "(c / cat)")
    missing, empty, aligned = aligner.run(
        [Record(good.graph, metadata={"id": "s1"}), Record(good.graph, Sentence("", ())), good]
    )
    assert isinstance(missing, InputError)
    assert "s1" in str(missing)
    assert "empty" in str(empty)
    assert aligned.alignments == (Alignment((0,), ("c",)),)


def test_a_saved_model_aligns_the_same(aligner, record, tmp_path):
    item = record("but the theft failed", "(c / contrast-01 :ARG2 (f / fail-01 :ARG1 (s / steal-01)))")
    aligner.save(tmp_path / "model")
    loaded = type(aligner).load(tmp_path / "model")
    assert loaded.card == aligner.card
    assert loaded.run([item]) == aligner.run([item])


@pytest.fixture
def foreign(record):
    """Words that share no spelling with their concepts, so that only co-occurrence can link them."""
    nouns, verbs = (
        {"gato": "cat", "perro": "dog", "vaca": "cow"},
        {"come": "eat-01", "duerme": "sleep-01", "bebe": "drink-01"},
    )
    return [
        record(f"{noun} {verb}", f"(v / {frame} :ARG0 (n / {concept}))")
        for noun, concept in nouns.items()
        for verb, frame in verbs.items()
    ]


@pytest.mark.parametrize("engine", LEARNERS)
def test_em_learns_from_co_occurrence(engine, foreign, record, spans):
    trained = engine.train(Training(examples=foreign[:4], silver=foreign[4:]))
    [aligned] = trained.run([record("bebe la vaca", "(d / drink-01 :ARG0 (c / cow))")])
    assert spans(aligned) == "bebe=drink-01 | vaca=cow"


@pytest.mark.parametrize("engine", LEARNERS)
def test_training_onward_learns_a_persons_label_and_forgets_nothing(engine, foreign, record, spans):
    base = engine.train(Training(examples=foreign, sources=("first",)))
    label = Alignment((1,), ("o",), by_person=True)
    onward = engine.train(Training(examples=[record("un buho gris", "(o / owl)", label)], sources=("second",)), base)
    item = record("gris buho come", "(e / eat-01 :ARG0 (o / owl))")
    assert spans(onward.run([item])[0]) == "buho=owl | come=eat-01"
    assert spans(base.run([item])[0]) == "come=eat-01 owl"
    assert onward.card.sources == ("first", "second")


def test_a_programs_alignments_are_not_labels(foreign):
    marked = [replace(item, alignments=(Alignment((0,), ("v",)),)) for item in foreign]
    assert EmAligner.train(Training(examples=marked))._table == EmAligner.train(Training(examples=foreign))._table


def test_word_lists_give_derivations(foreign, record, spans, tmp_path):
    (tmp_path / "lexicon").mkdir()
    (tmp_path / "lexicon/morph-verbalization-v1.txt").write_text('# list\n::DERIV-VERB "die" ::DERIV-NOUN "death"\n')
    (tmp_path / "lexicon/verbalization-list-v1.txt").write_text("VERBALIZE lunar TO moon\nDO-NOT-VERBALIZE odd TO moon")
    rolesets = tmp_path / "lexicon/propbank-rolesets.jsonl"
    rolesets.write_text(json.dumps({"id": "steal.01", "aliases": [["theft", "n"]]}))
    trained = CombinedAligner.train(Training(examples=foreign, open_data=tmp_path))
    item = record("odd lunar theft deaths", "(d / die-01 :cause (s / steal-01 :location (m / moon)))")
    assert spans(trained.run([item])[0]) == "lunar=moon | theft=steal-01 | deaths=die-01"

    rolesets.write_text("\n{")
    with pytest.raises(TrainingError, match=r"rolesets\.jsonl, line 2"):
        CombinedAligner.train(Training(examples=foreign, open_data=tmp_path))


@pytest.mark.parametrize("engine", [RuleAligner, *LEARNERS])
def test_dev_alignments_are_scored_and_not_shown_to_the_aligner(engine, foreign, record):
    right, wrong = (record("big cats", "(c / cat)", Alignment((index,), ("c",), by_person=True)) for index in (1, 0))
    assert engine.train(Training(examples=foreign, dev=[right, wrong])).card.dev_scores == {"alignment_f1": 0.5}


@pytest.mark.parametrize(
    ("settings", "message"), [({"rounds": 3}, "no setting 'rounds'"), ({"iterations": 0}, "whole number")]
)
def test_bad_settings_are_refused(foreign, settings, message):
    with pytest.raises(TrainingError, match=message):
        EmAligner.train(Training(examples=foreign, settings=settings))


def test_training_needs_a_sentence(foreign):
    with pytest.raises(TrainingError, match="nothing to train on"):
        CombinedAligner.train(Training(examples=[Record(foreign[0].graph)]))


def test_training_reports_progress_and_can_be_stopped(foreign):
    stages = []

    def report(progress):
        stages.append(progress.stage)
        if progress.stage == "EM":
            raise TrainingStopped

    with pytest.raises(TrainingStopped):
        EmAligner.train(Training(examples=foreign, report=report))
    assert stages == ["Reading", "EM"]


def test_a_damaged_table_is_a_model_error(foreign, tmp_path):
    EmAligner.train(Training(examples=foreign)).save(tmp_path / "model")
    (tmp_path / "model/links.json.gz").write_bytes(b"not gzip")
    with pytest.raises(ModelError, match=r"links\.json\.gz"):
        EmAligner.load(tmp_path / "model")
