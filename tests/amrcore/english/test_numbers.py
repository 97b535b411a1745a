import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrcore.english import read_number, read_ordinal, tokenize

UNITS = """zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen
    seventeen eighteen nineteen""".split()
TENS = "twenty thirty forty fifty sixty seventy eighty ninety".split()


def spell(number):
    for scale, name in ((10**9, "billion"), (10**6, "million"), (1000, "thousand"), (100, "hundred")):
        if number >= scale:
            count, rest = divmod(number, scale)
            return f"{spell(count)} {name}" + (f" {'and ' * (rest < 100)}{spell(rest)}" if rest else "")
    return UNITS[number] if number < 20 else TENS[number // 10 - 2] + (f"-{UNITS[number % 10]}" if number % 10 else "")


@pytest.mark.parametrize(
    ("text", "number"),
    {
        "1,200": "1200",
        "1.50": "1.50",
        ".5": "0.5",
        "-3": "-3",
        "minus three": "-3",
        "2.5 million": "2500000",
        "1.1 billion": "1100000000",
        "3bn": "3000000000",
        "Twenty-one": "21",
        "nineteen hundred": "1900",
        "a dozen": "12",
        "two dozen": "24",
        "half": "0.5",
        "half a million": "500000",
        "a quarter of a million": "250000",
        "a million and a half": "1500000",
        "two and a half": "2.5",
        "three point one four": "3.14",
        "3/4": "0.75",
        "½": "0.5",
        "1 1/2": "1.5",
        "two-thirds": "2/3",
    }.items(),
)
def test_numbers(text, number):
    assert read_number(tokenize(text).words) == number


@pytest.mark.parametrize(
    "text",
    ["", "-", "a", "and", "one two", "two cats", "a second", "hundreds", "1,2", "5 - 7", "9/11", "1/0", "nan", "1e5"],
)
def test_not_numbers(text):
    assert read_number(text.split()) is None


@pytest.mark.parametrize(
    ("text", "value"),
    {
        "First": "1",
        "twelfth": "12",
        "twentieth": "20",
        "twenty-first": "21",
        "one hundred and third": "103",
        "1,000th": "1000",
        "22 nd": "22",
        "three": None,
        "a third": None,
        "one third": None,
        "": None,
    }.items(),
)
def test_ordinals(text, value):
    assert read_ordinal(tokenize(text).words) == value


@given(st.integers(0, 10**12 - 1))
def test_spelt_and_grouped_numbers_read_back(number):
    assert read_number(tokenize(spell(number)).words) == read_number([f"{number:,}"]) == str(number)


@given(st.lists(st.sampled_from("a and of half point two twenty hundred million third - 0 1.5 1/3 ² ٣ ,".split())))
def test_any_span_gives_a_number_or_none(words):
    for value in (read_number(words), read_ordinal(words)):
        assert value is None or value.lstrip("-").replace(".", "", 1).replace("/", "", 1).isdecimal()
