import numpy as np
import pytest

from amrcore.english import Entity, tokenize
from parsing._common.fragments import Decomposition, Fragment, Placed
from parsing.jamr import _concept_features
from parsing.jamr._candidates import Source, clex
from parsing.jamr._concepts import ConceptExample, ConceptSearch
from parsing.jamr._features import FeatureTable, atom
from parsing.jamr._inventory import Inventory
from parsing.jamr._lexicon import Example, Lexicon
from parsing.jamr._paths import paths, promoted, tree
from parsing.jamr._weights import Weights
from parsing.jamr._words import Words


def words_of(rows, entities=()):
    """Words from ``word/lemma/tag/head/relation``, so that no test depends on the front end's models."""
    words, lemmas, tags, heads, relations = zip(*(row.split("/") for row in rows.split()), strict=True)
    sentence = tokenize(" ".join(words), words)
    return Words(sentence, tuple(map(str.lower, words)), lemmas, tags, entities, tuple(map(int, heads)), relations)


def example(word, concept):
    words = words_of(f"{word}/{word}/NN/1/root")
    return Example(words, Decomposition(words.sentence, (Placed(0, 1, Fragment.concept(concept)),)), True)


def lexicon_of(*examples):
    lexicon = Lexicon()
    lexicon.add(examples)
    return lexicon


VISIT = words_of(
    "Ann/ann/NNP/1/nsubj zorbed/zorb/VBD/6/root ships/ship/NNS/1/obj in/in/IN/4/case June/june/NNP/1/obl "
    "2012/2012/CD/4/nummod",
    (Entity(0, 1, "person"),),
)
PETS = words_of("cats/cat/NNS/4/nsubj and/and/CC/2/cc dogs/dog/NNS/0/conj can/can/MD/4/aux swim/swim/VB/5/root")


@pytest.mark.parametrize(
    ("span", "fragment", "source"),
    [
        ((2, 3), Fragment.concept("boat"), Source.CORPUS),
        ((0, 1), Fragment.named("person", ["Ann"]), Source.NAMED_ENTITY),
        ((4, 6), Fragment.concept("date-entity", {":month": "6", ":year": "2012"}), Source.TIME_EXPRESSION),
        ((2, 3), Fragment.concept("ship-01"), Source.FRAME_FILE),
        ((2, 3), Fragment.concept("ship"), Source.LEMMA),
        ((1, 2), Fragment.concept("zorb-01"), Source.VERB_PASS_THROUGH),
        ((4, 6), Fragment.named("thing", ["June", "2012"]), Source.NAME_PASS_THROUGH),
    ],
)
def test_each_source_of_the_thesis_gives_its_candidate(span, fragment, source):
    found = clex(VISIT, lexicon_of(example("ships", "boat")), Inventory({"ship": ["ship-01"]}), extensions=False)
    assert found[span][fragment] == source


def test_the_extensions_sources_are_off_without_them():
    lexicon, inventory = lexicon_of(example("ship", "boat")), Inventory({"ship": ["ship-01", "ship-02"]})
    plain, extended = (clex(VISIT, lexicon, inventory, extensions=own)[2, 3] for own in (False, True))
    assert {fragment.labels[0] for fragment in extended.keys() - plain.keys()} == {"boat", "ship-02"}


def test_the_window_leaves_out_the_neighbours_and_puts_them_back():
    examples = [example("bank", f"sense{number}") for number in range(6)]
    lexicon = lexicon_of(*examples)
    before = lexicon.to_json()
    present = [
        [int(fragment.labels[0][-1]) for fragment, count in lexicon.words.fragments["bank"].items() if count]
        for _ in lexicon.leaving_out(examples, 2)
    ]
    assert present == [[2, 3, 4, 5], [3, 4, 5], [0, 4, 5], [0, 1, 5], [0, 1, 2], [0, 1, 2, 3]]
    assert lexicon.to_json() == before
    assert Lexicon.from_json(before) == lexicon


def test_relative_frequencies_go_both_ways():
    lexicon = lexicon_of(*(example(*pair.split()) for pair in ["ships boat", "ships fleet"] + ["ark boat"] * 3))
    _, quantities = _concept_features.describe(VISIT, {(2, 3): {Fragment.concept("boat"): 1}}, lexicon)
    assert quantities[0, :3].tolist() == [1 / 2, 1 / 4, 1]


def test_hope_takes_the_nearest_fragment_where_the_gold_one_is_out_of_reach():
    candidates = clex(VISIT, Lexicon(), Inventory(), extensions=False)
    rows = [(*span, fragment) for span in candidates for fragment in candidates[span]]
    prepared = ConceptExample.of(VISIT, candidates, [Placed(1, 2, Fragment.concept("zorb-07"))], Lexicon())
    search = ConceptSearch(prepared, Weights.zeros(12).values, extensions=False, recall_weight=1.0)
    assert search.gold == {len(rows)}
    assert [rows[number][:2] for number in search.decode(-1e6)] == [(1, 2)]
    assert {rows[number][2].labels[0] for number in search.decode(-1e6)} <= {"zorb", "zorb-01"}


def test_a_template_fires_where_all_its_atoms_are_and_counts_with_each_label():
    table, weights = FeatureTable(["a", "b"], ["size"], ["a & b", "a * size"]), Weights.zeros(16).values
    features = table.features(np.array([[7, 9], [7, 0], [9, 7]], np.uint32), np.full((3, 1), 2, np.float32), weights)
    assert features.values.tolist() == [[1, 2], [0, 2], [1, 2]]
    both, sized = features.slots[0]
    weights[[both, sized, sized + 2]] = 1, 10, 100
    assert features.dot(weights).tolist() == [21, 20, 0]
    assert features.dot_labels(weights, 2).tolist() == [[21, 221], [20, 220], [0, 0]]


def test_the_path_is_between_the_nearest_words_of_two_spans():
    rows = tree(VISIT.heads, VISIT.relations, VISIT.tags, ())
    path = paths(rows, np.array([(0, 1), (4, 6), (4, 5), (5, 6), (6, 7)]))[:, :, 0]
    assert path[0, 1] == path[0, 2] != path[0, 3]
    assert path[0, 1] != path[1, 0]
    assert paths(rows, np.array([(6, 7), (0, 1)]))[0, 1, 4] == atom("nsubj")


def test_a_conjunction_and_a_modal_rise_above_their_words_only_if_they_evoke_something():
    assert promoted(PETS, {0, 2, 4})[0] == list(PETS.heads)
    heads, relations = promoted(PETS, {0, 1, 2, 3, 4})
    assert (heads, relations) == ([1, 4, 1, 5, 3], ["under cc", "nsubj", "conj", "root", "under aux"])


def test_word_lists_give_frames_and_derivations(tmp_path):
    (tmp_path / "lexicon").mkdir()
    for name, text in {
        "propbank-amr-frames-arg-descr.txt": "hum-02  ARG0: singer\n\nhum-01  ARG0: bee\n",
        "verbalization-list-v1.06.txt": "# note\nVERBALIZE harpist TO person :ARG0-of play-11 :ARG2 harp\nbroken\n",
        "morph-verbalization-v1.01.txt": '::DERIV-VERB "hum" ::DERIV-NOUN-ACTOR "hummer"\n',
    }.items():
        (tmp_path / "lexicon" / name).write_text(text)
    inventory = Inventory.from_word_lists(tmp_path)
    assert inventory.senses == {"hum": ["hum-01", "hum-02"]}
    assert {word: [str(fragment) for fragment in own] for word, own in inventory.derivations.items()} == {
        "harpist": ["person play-11 harp (1 :ARG0 0, 1 :ARG2 2)"],
        "hummer": ["person hum-01 (1 :ARG0 0)"],
    }
