from collections import Counter

import pytest

from amrcore.errors import TrainingError
from parsing.sbmt._categories import Categories
from parsing.sbmt._wordnet import WordNet


def test_counts_are_smoothed_and_go_up_the_hierarchy(wordnet):
    assert WordNet(wordnet).propagated_counts("computer", False) == {"artifact": 6.1, "person": 0.1}
    assert WordNet(wordnet).propagated_counts("soldier", False) == {"worker": 0.1, "person": 0.1}


def test_a_count_is_divided_by_the_categorys_prevalence(wordnet):
    assert WordNet(wordnet).category("computer", False, Counter(artifact=60, person=1)) == "artifact"
    assert WordNet(wordnet).category("computer", False, Counter(artifact=62, person=1)) == "person"


def test_categories_of_seen_and_unseen_concepts_survive_storing(wordnet):
    made = Categories.from_wordnet(WordNet(wordnet), ["soldier", "person", "dog"])
    expected = {
        "soldier": "worker",
        "owl": "animal",
        "dog": "animal",
        "dog-01": "verb.motion",
        "small-02": "frame.adjective",
        "they": "pronoun",
        "mass-quantity": "quantity",
        "blicket": "other",
        "blick-01": "frame",
    }
    categories = Categories.restored(made.stored())
    assert {concept: categories(concept) for concept in expected} == expected


def test_an_incomplete_wordnet_is_an_error_that_names_it(tmp_path):
    with pytest.raises(TrainingError, match=r"WordNet in .* cannot be read"):
        WordNet(tmp_path)
