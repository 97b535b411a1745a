from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrcore.edit import run_command
from amrcore.engine import Training
from amrcore.english import tokenize
from amrcore.errors import InputError, ModelError, TrainingError, TrainingStopped
from amrcore.formats import read
from amrcore.score import arc_f1
from amrcore.word_graph import Arc, Word, WordGraph, from_record, to_record
from parsing.sdp import SdpParser
from parsing.sdp._analysis import analyse
from parsing.sdp._markers import with_markers, without_markers
from parsing.sdp._model import decode_logistic, decode_svm

SMALL = {"hash_bits": 14}


def clause(text, framework="dm"):
    """A model-labelled graph for 'The NOUN VERB the NOUN .'"""
    sentence = tokenize(text)
    arcs = (Arc(0, 1, "BV"), Arc(2, 1, "ARG1"), Arc(2, 4, "ARG2"), Arc(3, 4, "BV"))
    return to_record(WordGraph(sentence, tuple(map(Word, sentence.words)), arcs, (2,), framework))


CLAUSES = [clause(f"The {a} chased the {b}.") for a, b in product(("cat", "boy", "fox"), ("dog", "bird"))]
UNSEEN = clause("The girl found the key.")


def parse(parser, text):
    (record,) = parser.run([tokenize(text)])
    return record


@pytest.fixture(scope="module")
def shipped():
    return SdpParser.load()


@given(st.integers(0, 10_000))
def test_the_svm_decoder_finds_the_best_deterministic_graph(seed):
    scores = np.random.default_rng(seed).normal(size=(4, 3)).astype(np.float32)
    parents, deterministic = np.array([0, 0, 0, 1]), np.array([False, True, False])
    graphs = (np.array(bits).reshape(4, 2) for bits in product((0, 1), repeat=8))
    best = max((graph for graph in graphs if graph[:3, 0].sum() <= 1), key=lambda graph: (graph * scores[:, 1:]).sum())
    assert decode_svm(scores, parents, deterministic).tolist() == [[0, *row] for row in best.tolist()]


@pytest.mark.parametrize(("two_way", "rows"), [(False, [1]), (True, [0, 1])])
def test_the_logistic_decoder_keeps_the_likelier_direction(two_way, rows):
    scores = np.array([[0, 1], [0, 3], [1, 0]], dtype=np.float32)
    assert decode_logistic(scores, np.array([[0, 1], [1, 0], [0, 2]]), two_way)[0].tolist() == rows


def test_markers_leave_labels_and_come_back():
    sentence = tokenize("go because of rain , wind and his snow")
    labels = {(0, 3): "obl:because_of", (0, 5): "obl:because_of", (1, 2): "fixed", (3, 1): "case", (3, 5): "conj:and"}
    labels |= {(3, 8): "conj:and", (8, 6): "cc", (8, 7): "nmod:poss"}
    graph = WordGraph(
        sentence, tuple(map(Word, sentence.words)), tuple(Arc(*ends, name) for ends, name in labels.items())
    )
    general = without_markers(graph)
    assert {arc.label for arc in general} == {"obl:*", "fixed", "case", "conj:*", "cc", "nmod:poss"}
    assert tuple(with_markers(general, sentence.words)) == graph.arcs
    assert with_markers([Arc(0, 3, "obl:*")], sentence.words) == [Arc(0, 3, "obl")]


@pytest.mark.parametrize("edges", ["logistic", "svm"])
def test_training_from_nothing_generalises_and_survives_saving(edges, tmp_path):
    trained = SdpParser.train(Training(examples=CLAUSES * 20, dev=[UNSEEN], settings={**SMALL, "edges": edges}))
    trained.save(tmp_path / "model")
    loaded = SdpParser.load(tmp_path / "model")
    before, after = (parse(parser, UNSEEN.sentence.text) for parser in (trained, loaded))
    assert (before, before.confidence) == (after, after.confidence)
    assert loaded.card.dev_scores == {"labelled_f1": 1, "unlabelled_f1": 1}
    assert loaded._model.unpruned(analyse(UNSEEN.sentence)).tolist() == [True] * 5 + [False]
    assert loaded._model.deterministic == {"BV", "ARG1", "ARG2"}


def test_a_stopped_run_resumes_to_the_same_model(tmp_path):
    def run(report, checkpoints):
        settings = {**SMALL, "epochs": 3}
        return SdpParser.train(Training(examples=CLAUSES, settings=settings, checkpoints=checkpoints, report=report))

    def stop(progress):
        if progress.stage.endswith("epoch 3"):
            raise TrainingStopped

    with pytest.raises(TrainingStopped):
        run(stop, tmp_path)
    seen = []
    resumed, whole = run(seen.append, tmp_path), run(lambda progress: None, None)
    assert {progress.stage for progress in seen if "epoch" in progress.stage} == {"Edges, epoch 3"}
    assert np.array_equal(resumed._model.weights["edges"], whole._model.weights["edges"])


def test_the_shipped_model_gives_enhanced_dependencies(shipped):
    record = parse(shipped, "The boy who lives in Paris wants to sing.")
    graph = from_record(record)
    assert {Arc(3, 1, "nsubj"), Arc(1, 2, "ref"), Arc(3, 5, "obl:in"), Arc(8, 1, "nsubj:xsubj")} <= set(graph.arcs)
    assert (graph.tops, graph.framework, graph.words[3]) == ((6,), "eud", Word("live", "VBZ"))
    assert len(record.confidence.edges) == len(graph.arcs)


def test_odd_sentences_keep_their_places(shipped):
    empty, long, single = shipped.run(map(tokenize, ["", "a " * 501, "Hi"]))
    assert (from_record(empty).words, type(long), from_record(single).tops) == ((), InputError, (0,))


def test_one_correction_is_learnt_and_the_rest_is_kept(shipped):
    text, other = "She gave the book to him.", "Owls hunt mice in the dark."
    parsed = parse(shipped, text)
    corrected = run_command(parsed, "replace w2 :obl.to w6 with :recipient; move w2 :punct w7 to w4; top w4").record
    onward = SdpParser.train(Training(examples=[corrected]), shipped)
    assert from_record(parse(onward, text)) == from_record(corrected)
    assert parse(onward, other) == parse(shipped, other)
    assert parse(shipped, text) == parsed


def test_another_framework_starts_from_nothing(shipped):
    onward = SdpParser.train(Training(examples=CLAUSES, settings=SMALL), shipped)
    assert (onward._model.labels, onward.card.sources) == (("ARG1", "ARG2", "BV"), ())


@pytest.mark.parametrize(
    ("examples", "settings", "message"),
    [
        (list(read("# ::snt Cats\n(c / cat)")), {}, "needs word graphs"),
        ([*CLAUSES, clause("The cat saw the dog.", "psd")], {}, "6 dm and 1 psd"),
        ([clause("The cat saw the dog.", "eud")], {"edges": "svm"}, "edges cannot change"),
    ],
)
def test_what_cannot_be_learnt_is_refused(shipped, examples, settings, message):
    with pytest.raises(TrainingError, match=message):
        SdpParser.train(Training(examples=examples, settings=settings), shipped)


def test_weights_that_are_too_few_are_refused(tmp_path):
    SdpParser.train(Training(examples=CLAUSES, settings=SMALL)).save(tmp_path)
    with np.load(tmp_path / "weights.npz") as arrays:
        cut = {**arrays, "edges": arrays["edges"][:5]}
    np.savez(tmp_path / "weights.npz", **cut)
    with pytest.raises(ModelError, match="do not fit"):
        SdpParser.load(tmp_path)


def test_dev_score(shipped, open_data):
    sentences = (open_data / "syntax/en_ewt-ud-dev.conllu").read_text(encoding="utf-8").split("\n\n")[::10]
    gold = list(read("\n\n".join(sentences)))
    assert arc_f1(shipped.run(record.sentence for record in gold), gold).f1 > 0.8
