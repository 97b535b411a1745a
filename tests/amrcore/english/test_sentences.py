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
        ["The vote is due by 6 p.m.", "Observers expect a delay."],
        ["The shop shut at 9 p.m.", "Maria walked home."],
        ["The plant moved to the U.K.", "Workers were angry."],
        ["He sold his stake in Acme Corp.", "Profits rose."],
        ["She left Acme Inc.", "Globex hired her."],
        ["Sales grew in the U.K.", "Norway was flat."],
        ["They lack vitamin D.", "Doctors are worried."],
        ["At 6 p.m. Maria walked home.", "It opens at 9 a.m. Monday and is free."],
        ["She said the U.S. Army was ready.", "He thinks the U.S. Postal Service is slow."],
        ["He said Acme Corp. Chairman Lee Ito had left.", "We met Robert E. Stone, who was late."],
        ["See Ito v. Lee, 12 F. Supp. 2d 34 (2d Cir. 2004).", "It cites Fed. R. Civ. P. 56 and 5 S. Ct. 10."],
        ["The rule (see Ito. It is short) was kept.", "(It was late.", "We slept.)"],
        ["I like the app.", "Ito does not."],
        ["ANA: we left early", "MR. LEE: Why?", "ANA: no idea"],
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
        (
            "Storm shuts schools in the north\nParents were told.",
            ["Storm shuts schools in the north", "Parents were told."],
        ),
        ("Owls Return to City Parks\nAna Lee counted nine.", ["Owls Return to City Parks", "Ana Lee counted nine."]),
        ("Rents rise by 9%\nThe city is full.", ["Rents rise by 9%", "The city is full."]),
        (
            "We flew home and met\nAna Lee there, and then\nI slept.",
            ["We flew home and met Ana Lee there, and then I slept."],
        ),
        ("The United States Supreme\nCourt ruled on Monday.", ["The United States Supreme Court ruled on Monday."]),
        ("Ana: so we\nleft\nDr. Lee: mm\nAna: yes", ["Ana: so we left", "Dr. Lee: mm", "Ana: yes"]),
        ("[00:01] so we left\n[00:04] and then", ["[00:01] so we left", "[00:04] and then"]),
        ("Q. You left --\nA. I did.", ["Q. You left --", "A. I did."]),
        ("She had only one thing to tell\nAna: it was late.", ["She had only one thing to tell Ana: it was late."]),
    ],
)
def test_layout(text, expected):
    assert split_sentences(text) == expected


@given(
    st.lists(
        st.sampled_from(
            ["Dr", "It", "a", "1", "U.S.", "A:", "AB: ", "(", ".", "?", "...", '"', ")", "-", " ", "\n", "🙂"]
        )
    ).map("".join)
)
def test_only_white_space_is_changed(text):
    sentences = split_sentences(text)
    assert "".join("".join(sentences).split()) == "".join(text.split())
    assert all(sentence and sentence == sentence.strip() and "\n" not in sentence for sentence in sentences)
