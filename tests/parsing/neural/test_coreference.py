import numpy as np
import pytest

import amrweb
from amrcore.document import Document, empty_record
from amrcore.english import tokenize
from amrcore.formats import read
from parsing.neural._coreference._encoder import encoder_digest
from parsing.neural._coreference._gum import read_gum
from parsing.neural._coreference._links import nodes_by_token
from parsing.neural._coreference._model import SHIPPED, Model, may_join
from parsing.neural._coreference._text import Mention, Text

ROWS = [
    "1 Ada 5 nsubj Entity=(1-person-new(2-person-new)",
    "2 and 4 cc _",
    "3 her 4 nmod:poss Entity=(2-person-giv)",
    "4 cat 1 conj Entity=1)|SpaceAfter=No",
    "5 left 0 root _",
]
GUM = "# newdoc id = tale\n" + "".join("{}\t{}\t_\t_\t_\t_\t{}\t{}\t_\t{}\n".format(*row.split()) for row in ROWS)


def test_the_shipped_model_was_trained_on_the_shipped_encoder_and_is_small():
    assert Model.read().card.settings["encoder"] == encoder_digest(), "train it again: docs/umr.md has the command"
    assert sum(path.stat().st_size for path in SHIPPED.iterdir()) < 10_000_000


def test_gum_gives_nested_mentions_and_a_coordination_is_headed_by_its_conjunction():
    [document] = read_gum(GUM)
    assert document.entities == {"1": [Mention(0, 4, 1)], "2": [Mention(0, 1, 0), Mention(2, 3, 2)]}


def test_a_token_refers_to_the_top_of_its_span():
    [record] = read(
        "# ::tok Ada met teachers\n# ::alignments 0-1|0.0.0+0.0.0.0 2-3|0.1+0.1.0\n"
        '(m / meet-03 :ARG0 (p / person :name (n / name :op1 "Ada")) :ARG1 (p2 / person :ARG0-of (t / teach-01)))'
    )
    assert nodes_by_token(record) == ["p", None, "p2"]


@pytest.mark.parametrize(
    ("words", "speakers", "allowed"),
    [
        ("he her", [None, None], False),
        ("I me", [None, None], True),
        ("I me", ["A", "B"], False),
        ("I you", ["A", "A"], False),
        ("I you", ["A", "B"], True),
    ],
)
def test_gender_and_speakers_keep_pronouns_apart(words, speakers, allowed):
    text = Text([[word] for word in words.split()], np.zeros((2, 1)))
    assert may_join(text, speakers, [Mention(0, 1, 0)], Mention(1, 2, 1)) is allowed


def test_sentences_without_words_or_graphs_shift_nothing():
    first, second = amrweb.parse(["The mayor opened a bridge.", "The bridge cost a fortune."])
    records = (empty_record(None), first, empty_record(tokenize("...")), second)
    document = Document(records, tuple(amrweb.suggest_links(records)))
    assert [[(node.sentence, document[node].label) for node in chain] for chain in document.chains] == [
        [(1, "bridge"), (3, "bridge")]
    ]
    assert amrweb.suggest_links([]) == amrweb.suggest_links(records[::2]) == []


def test_a_chain_goes_on_from_one_window_of_mentions_to_the_next(monkeypatch):
    monkeypatch.setattr("parsing.neural._coreference._model._WINDOW", 3)
    records = amrweb.parse(["Maria slept.", "She woke up.", "She smiled.", "She sang.", "She left."])
    assert [len(chain) for chain in Document(records, amrweb.suggest_links(records)).chains] == [5]


@pytest.mark.slow
def test_training_learns_a_document_and_the_model_survives_its_folder(tmp_path):
    pytest.importorskip("torch")
    from parsing.neural._coreference._training import Settings, train_model

    [document] = read_gum(GUM)
    encoded = [(document, np.random.default_rng(seed).normal(size=(5, 8)).astype(np.float32)) for seed in range(4)]
    settings = Settings(mention_epochs=60, antecedent_epochs=30, dropout=0)
    train_model(encoded, encoded, settings, lambda message: None).write(tmp_path)
    model = Model.read(tmp_path)
    text = model.text(document.sentences, encoded[0][1])
    assert model.chains(text, *model.mentions(text)) == document.chains
