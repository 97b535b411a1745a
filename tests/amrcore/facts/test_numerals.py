import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrcore._facts.clock import find_clock_times
from amrcore._facts.numerals import find_numerals
from amrcore.english import tokenize


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("$40m, £1.2bn, €5k and US$2B", ["40000000", "1200000000", "5000", "2000000000"]),
        ("a 40m drop and 40m people", ["40", "40000000"]),
        ("the 100m races", ["100"]),
        ("3.2M views", ["3200000"]),
        ("12 500 euros or 1\u202f250\u202f000,50", ["12500", "1250000.50"]),
        ("on May 5 200 came", ["5", "200"]),
        ("1,5 kg and 2,50,000 rupees", ["1.5", "250000"]),
        ("2 to 3 million, $4-5bn", ["2000000", "3000000", "4000000000", "5000000000"]),
        ("from 900 to 3 million", ["900", "3000000"]),
        ("between two hundred and three hundred", ["200", "300"]),
        ("two hundred and six", ["206"]),
        ("120/80, 3/4 and 3:1", ['"120/80"', '"3/4"', '"3:1"']),
        ("call 555-0199 about 3-5 days", ['"555-0199"', "3", "5"]),
        ("100-1000 cells", ["100", "1000"]),
        ("1½ cups, 5mcg, -3 °C", ["1.5", "5", "-3"]),
        ("her twenty-first try", ["21"]),
        ("back in nineteen ninety-eight", ["1998"]),
        ("twenty ten-dollar bills", ["20", "10"]),
        ("IL-6 and B12", []),
    ],
)
def test_values(text, values):
    assert [numeral.values[0] for numeral in find_numerals(tokenize(text))] == values


@pytest.mark.parametrize(("text", "required"), [("Take one tablet.", True), ("One of us left.", False)])
def test_one_is_a_number_where_it_counts_a_noun(text, required):
    assert [numeral.required for numeral in find_numerals(tokenize(text))] == [required]


@pytest.mark.parametrize(
    ("text", "times"),
    [
        ("Meet at six.", ['"6:00"']),
        ("Meet at six stations.", []),
        ("at seven thirty", ['"7:30"']),
        ("seven forty-five pm", ['"19:45"']),
        ("a quarter to one", ['"12:45"']),
        ("ten past six p.m.", ['"18:10"']),
        ("At five to eight the bell rang, and at 0530.", ['"7:55"', '"5:30"']),
        ("five to ten people", []),
        ("12 am or 7.30am", ['"0:00"', '"7:30"']),
    ],
)
def test_clock_times(text, times):
    assert [time.value for time in find_clock_times(tokenize(text))] == times


_PARTS = ["1", "0", "007", "12", "500", "2.5", ",", ".", "-", "/", ":", " ", "m", "k", "$", "½", "²", "٣", "e9", "one"]
_PARTS += [" million", " and ", " to ", "quarter", " past ", "pm", "at ", "st", "9" * 120]


@given(st.lists(st.sampled_from(_PARTS), max_size=14).map("".join))
def test_any_text_is_read_in_order_and_without_overlaps(text):
    sentence = tokenize(text)
    for found in (find_numerals(sentence), find_clock_times(sentence)):
        bounds = [0, *(bound for own in found for bound in (own.start, own.end)), len(sentence.tokens)]
        assert bounds == sorted(bounds)
        assert all(own.start < own.end for own in found)
