from types import SimpleNamespace

import pytest

from amrcore.english import tokenize
from parsing._common.rules import rule_fragments


def proposals(text, entities=()):
    sentence = tokenize(text)
    return [
        (kind, " ".join(sentence.words[placed.start : placed.end]), " ".join(placed.fragment.labels))
        for kind, placed in rule_fragments(sentence, entities)
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("It fell on June 5, 2012.", ("date", "June 5 , 2012", "date-entity 5 6 2012")),
        ("See you on Monday", ("date", "Monday", "date-entity monday")),
        ("We met at 4:30 p.m.", ("date", "4:30 p.m.", 'date-entity "16:30"')),
        ("She has two hundred and six.", ("number", "two hundred and six", "206")),
        ("It is his third.", ("ordinal", "third", "ordinal-entity 3")),
        ("It cost $2.5 million.", ("money", "$ 2.5 million", "monetary-quantity 2500000 dollar")),
        ("It cost $2.5 million.", ("money", "$", "monetary-quantity dollar")),
        ("It rose 12 per cent.", ("percentage", "12 per cent", "percentage-entity 12")),
        ("They walked 3 km.", ("quantity", "3 km", "distance-quantity 3 kilometer")),
        ("It took two centuries.", ("duration", "two centuries", "temporal-quantity 2 century")),
        ("South Koreans voted.", ("country", "South Koreans", 'country name "South" "Korea"')),
        ("Try www.example.org now", ("address", "www.example.org", 'url-entity "www.example.org"')),
    ],
)
def test_a_rule_proposes(text, expected):
    assert expected in proposals(text)


def test_a_name_keeps_its_spelling():
    found = proposals(
        "Ask Mary-Jo Tran", [SimpleNamespace(start=1, end=len(tokenize("Ask Mary-Jo Tran").tokens), kind="person")]
    )
    assert [(kind, labels) for kind, _, labels in found] == [("name", 'person name "Mary-Jo" "Tran"')]


def test_ordinary_words_get_nothing():
    assert proposals("We may march with us all.") == []
