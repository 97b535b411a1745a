import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrcore.english import detokenize, tokenize


@pytest.mark.parametrize(
    "text",
    [
        "I can't go, and she cannot; they're gonna wait...",
        'He said, "Stay here," and then "go!"',
        "“It’s the boys’ turn,” she said.",
        "The boys' dog ate 'food' today.",
        "A 54-year-old (well-known [sic]) man -- and/or his son.",
        "It costs $5, €3.50 or 20 € at 7% in the U.S.-led zone.",
        "The <i>BRAF</i> gene",
        "i dont know",
        "",
    ],
)
def test_undoes_tokenising(text):
    assert detokenize(tokenize(text).words) == text


@pytest.mark.parametrize(
    ("tokens", "text"),
    [
        ("`` well @-@ known '' -LRB- old -RRB-", '"well-known" (old)'),
        ("That ' s why I don ' t .", "That's why I don't."),
        ('It is late . "', 'It is late."'),
        ("- yes , - no", "- yes, - no"),
    ],
)
def test_other_tokenisers(tokens, text):
    assert detokenize(tokens.split()) == text


@given(st.lists(st.text("as1'\"-.,($/’ ", max_size=3)))
def test_only_spaces_are_added(words):
    assert detokenize(words).replace(" ", "").replace('"', "''") == "".join(words).replace(" ", "").replace('"', "''")
