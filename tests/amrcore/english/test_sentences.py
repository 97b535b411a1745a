import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrcore.english import split_sentences


@pytest.mark.parametrize(
    "sentences",
    [
        ["Dr. Ito left.", "It rained."],
        ["See Fig. S2 and eq. A1.", "I ate a fig.", "It was ripe."],
        ["J. K. Ito met the U.S. Navy on Jan. 5 at 3.30.", "Why?", "Nobody knows!"],
        ["She moved to the U.S.", "Then she left Acme Inc. for good."],
        ['"Stay here," said Noor.', '"It is late."', "He stayed."],
        ['"Why?" she asked.', "“Run!” Omar shouted."],
        ['" Stay here . "', '" No , " he said .'],
        ["He left (at last).", "(It was late.)", "We slept."],
        ["Well... maybe . . . or not...", "Ask later."],
        ["i got home.", "are you there?", "call me"],
        ["Yahoo! bought it, e.g. Flickr.", "See Fig. 2 at www.example.org."],
        ["Great news! 🙂", "See you."],
        ["1. Open the door.", "2. Walk in."],
        ["???"],
    ],
)
def test_sentences_on_one_line(sentences):
    assert split_sentences(" ".join(sentences)) == sentences


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("We met Dr.\nIto in\r\n  Rome. It\nrained.", ["We met Dr. Ito in Rome.", "It rained."]),
        ("A title\n \nOwls hunt", ["A title", "Owls hunt"]),
        ("Owls\nThey hunt at night and sleep all day.", ["Owls", "They hunt at night and sleep all day."]),
        ("Bring:\n- bread\n- salt and\n  pepper", ["Bring:", "- bread", "- salt and pepper"]),
        ("It rained.Then it snowed.", ["It rained.", "Then it snowed."]),
        (" \n\n", []),
    ],
)
def test_layout(text, expected):
    assert split_sentences(text) == expected


@given(st.lists(st.sampled_from(["Dr", "It", "a", "1", ".", "?", "...", '"', ")", "-", " ", "\n", "🙂"])).map("".join))
def test_only_white_space_is_changed(text):
    sentences = split_sentences(text)
    assert "".join("".join(sentences).split()) == "".join(text.split())
    assert all(sentence and sentence == sentence.strip() and "\n" not in sentence for sentence in sentences)
