import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrcore.english import tokenize

PIECES = ["Dr", "can", "n't", "'s", "’", ".", "-", "5", ",", "km", "$", " ", "<i>", "@", "/", "é", "🙂", "\u200d", "A"]
texts = st.text() | st.lists(st.sampled_from(PIECES)).map("".join)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("I can't, won't and cannot.", "I ca n't , wo n't and can not ."),
        ("Noor’s dog shouldn’t’ve left", "Noor ’s dog should n’t ’ve left"),
        ("im sure they dont wanna, well its ill", "i m sure they do nt wan na , well its ill"),
        ("O'Neil's boys' rock at five o'clock", "O'Neil 's boys ' rock at five o'clock"),
        ("“Stay here,” said Noor.", "“ Stay here , ” said Noor ."),
        ("a well-known 54-year-old, MEK1-induced", "a well - known 54 - year - old , MEK1 - induced"),
        ("e-mail IL-6 on B-612 once-a-year", "e-mail IL-6 on B-612 once - a - year"),
        ("Mid-1990s, 1990-95, won 2-1 at -5", "Mid - 1990s , 1990 - 95 , won 2 - 1 at -5"),
        ("$5, US$1,200.50 or 5% for 10km at 5pm", "$ 5 , US$ 1,200.50 or 5 % for 10 km at 5 pm"),
        ("the 21st 3D film of the '90s", "the 21st 3D film of the '90s"),
        ("Add 3/4 cup at 10:30 on 2012-06-05.", "Add 3/4 cup at 10:30 on 2012-06-05 ."),
        ("Dr. J. K. Ito left the U.S. at 9 a.m.", "Dr. J. K. Ito left the U.S. at 9 a.m."),
        ("No. 5 said no. So did I. Take plan B.", "No. 5 said no . So did I . Take plan B ."),
        ("See https://example.org/~kim/a(1).", "See https://example.org/~kim/a(1) ."),
        ("(www.example.org), kim.li@example.co.uk!", "( www.example.org ) , kim.li@example.co.uk !"),
        ("AT&T and/or C++... wait--no :)", "AT&T and / or C++ ... wait -- no :)"),
        ("Zoe\u0308 paid ½\u2009€ 🙂👍🏽👨‍👩‍👧🇳🇴🇸🇪", "Zoe\u0308 paid ½ € 🙂 👍🏽 👨‍👩‍👧 🇳🇴 🇸🇪"),
        ("\ufeffone\u200btwo\u00a0three\n", "one two three"),
        ("", ""),
    ],
)
def test_raw_text_and_its_tokenised_form_give_the_same_tokens(text, expected):
    assert tokenize(text).words == tokenize(expected).words == tuple(expected.split())


def test_a_tag_is_one_token_but_a_comparison_is_not():
    tag = '<xref ref-type="fig" rid="F1">'
    assert tokenize(f"{tag}1A</xref>, p<0.05").words == (tag, "1A", "</xref>", ",", "p", "<", "0.05")


@given(texts)
def test_tokens_are_ordered_slices_that_leave_out_nothing_visible(text):
    sentence = tokenize(text)
    assert sentence.text == text
    end, skipped = 0, ""
    for token in sentence.tokens:
        assert end <= token.start < token.end
        assert text[token.start : token.end] == token.text
        skipped, end = skipped + text[end : token.start], token.end
    assert not any(character.isprintable() and not character.isspace() for character in skipped + text[end:])


@pytest.mark.parametrize(
    ("text", "tokens", "slices"),
    [
        ("well-known (old)", "well @-@ known -LRB- old -RRB-", "well|-|known|(|old|)"),
        ("a @-@ b -LRB-", "a @-@ b -LRB-", "a|@-@|b|-LRB-"),
        ('He said "Go"', "he said `` go ''", 'He|said|"|Go|"'),
        ("It’s a café—no", "It 's a cafe -- no", "It|’s|a|café|—|no"),
        ("I won't go", "I will not go", "I|wo|n't|go"),
        ("the cat sat down", "the cat quickly sat down", "the|cat||sat|down"),
        ("the very old cat sat", "the cat sat", "the|cat|sat"),
        ("", "lost words", "|"),
    ],
)
def test_given_tokens_are_kept_and_found(text, tokens, slices):
    sentence = tokenize(text, tokens.split())
    assert sentence.words == tuple(tokens.split())
    assert "|".join(text[token.start : token.end] for token in sentence.tokens) == slices


def test_given_tokens_stay_in_step_through_a_long_text():
    text = " ".join(f"colour w{number}" for number in range(300))
    tokens = tokenize(text, text.replace("colour", "color").split()).tokens
    assert [text[token.start : token.end] for token in tokens] == text.split()


@given(texts, st.lists(texts, max_size=6))
def test_any_tokens_get_ordered_places_inside_the_text(text, words):
    sentence = tokenize(text, words)
    assert sentence.words == tuple(words)
    offsets = [0, *(offset for token in sentence.tokens for offset in (token.start, token.end)), len(text)]
    assert offsets == sorted(offsets)


@given(st.lists(st.sampled_from([piece for piece in PIECES if piece != "\u200d"])).map("".join))
def test_our_own_tokens_are_found_where_they_were(text):
    sentence = tokenize(text)
    assert tokenize(text, sentence.words) == sentence


def test_the_little_prince_comes_out_as_its_whitespace_split(open_data):
    lines = (open_data / "amr/train/little-prince.amr").read_text(encoding="utf-8").splitlines()
    sentences = [line.removeprefix("# ::snt ") for line in lines if line.startswith("# ::snt ")]
    assert len(sentences) > 1000
    assert [text for text in sentences if list(tokenize(text).words) != text.split()] == []


def test_an_accent_by_itself_is_found():
    assert [(token.start, token.end) for token in tokenize("a ´ b", ["a", "´", "b"]).tokens] == [(0, 1), (2, 3), (4, 5)]
