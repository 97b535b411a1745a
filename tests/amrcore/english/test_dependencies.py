import random
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from amrcore.english import Dependency, parse_dependencies, tag
from amrcore.english._cluster_training import derive_clusters
from amrcore.english._dependencies import DependencyParser, shipped_parser
from amrcore.english._dependency_training import DependencySettings, attachment_scores, projectivize, train_parser
from amrcore.english._treebank import TreebankWord, read_treebank
from amrcore.errors import InputError
from amrcore.model_folder import ModelCard


def is_tree(heads):
    reached = {word for word, head in enumerate(heads) if head is None}
    roots = len(reached)
    while fresh := {word for word, head in enumerate(heads) if head in reached} - reached:
        reached |= fresh
    return roots == 1 and len(reached) == len(heads)


@pytest.mark.parametrize(
    ("words", "tree"),
    [
        ("The fox wants to sleep .", "1:det 2:nsubj root 4:mark 2:xcomp 2:punct"),
        ("move to the red door", "root 4:case 4:det 4:amod 0:obl"),
        ("Her book was sold by Noor", "1:nmod:poss 3:nsubj:pass 3:aux:pass root 5:case 3:obl:agent"),
        ("We saw <i> cells </i>", "1:nsubj root 1:punct 1:obj 3:punct"),
        ("<p> </p>", "root 0:punct"),
        ("", ""),
    ],
)
def test_trees(words, tree):
    found = parse_dependencies(words.split())
    assert [arc.relation if arc.head is None else f"{arc.head}:{arc.relation}" for arc in found] == tree.split()


@settings(deadline=None, max_examples=40)
@given(st.lists(st.text(max_size=4) | st.sampled_from(["the", "ran", ",", "<b>", "and"]), min_size=1, max_size=30))
def test_any_words_get_a_tree(words):
    assert is_tree([arc.head for arc in parse_dependencies(words)])


def test_tags_must_fit_the_words():
    with pytest.raises(InputError, match="2 words but 1 tags"):
        parse_dependencies(["Owls", "hunt"], ["NNS"])


@given(st.integers(0, 10_000), st.integers(1, 9))
def test_lifting_leaves_a_tree_without_crossing_arcs(seed, length):
    chance = random.Random(seed)
    order, heads = chance.sample(range(length), length), [-1] * length
    for place, word in enumerate(order[1:], 1):
        heads[word] = chance.choice(order[:place])
    lifted = projectivize(heads)
    spans = [sorted(arc) for arc in enumerate(lifted)]
    assert is_tree([None if head < 0 else head for head in lifted])
    assert not any(a < c < b < d for a, b in spans for c, d in spans)


def test_training_learns_a_treebank_and_survives_saving(tmp_path):
    def sentence(text):
        rows = (word.split("/") for word in text.split())
        return [TreebankWord(form, form, "X", pos, True, int(head), relation) for form, pos, head, relation in rows]

    treebank = [sentence("cats/N/1/s eat/V/-1/root fish/N/1/o"), sentence("big/J/1/m dogs/N/2/s bark/V/-1/root")] * 5
    tags = [[word.tag for word in words] for words in treebank]
    trained = train_parser(treebank, tags, DependencySettings(epochs=3, width=2, floor=0), seed=0)
    trained.save(tmp_path, ModelCard("dependencies", "perceptron", 1, settings={"width": 2}))
    parsed = DependencyParser.load(tmp_path).parse(["owls", "hunt", "mice"], ["N", "V", "N"])
    assert parsed == [Dependency(1, "s"), Dependency(None, "root"), Dependency(1, "o")]


def test_words_that_are_used_alike_share_a_cluster():
    lines = [f"{who} {does} ." for who in ("the cat", "the dog", "the Queen") for does in ("sleeps", "eats")]
    table = derive_clusters(lines, clusters=6, least=1)
    assert table["cat"][0] == table["dog"][0] != table["eats"][0]
    assert (table["cat"][1], table["queen"][1], table["the"][1]) == (0, 4, -1)


def test_the_shipped_parser_is_accurate(open_data):
    sentences = read_treebank(open_data / "syntax/en_ewt-ud-dev.conllu")[::5]
    tags = [tag([word.form for word in sentence]) for sentence in sentences]
    assert attachment_scores(shipped_parser(), sentences, tags)["las"] > 0.82


def test_only_dependencies_need_numba():
    code = "import sys; from amrcore.english import *; find_entities(['Oslo']); print('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "False\n"
