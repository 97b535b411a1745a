import pytest

from amrcore.english import country_of, tokenize


@pytest.mark.parametrize(
    ("text", "name"),
    {
        "Chinese": "China",
        "french": "France",
        "Frenchmen": "France",
        "Germans": "Germany",
        "Poles": "Poland",
        "South Korean": "South Korea",
        "Latin-American": "Latin America",
        "Europeans": "Europe",
        "Muslims": "Islam",
        "US": "United States",
        "U.S.": "United States",
        "U.K": "United Kingdom",
    }.items(),
)
def test_names(text, name):
    assert country_of(tokenize(text).words) == tuple(name.split())


@pytest.mark.parametrize("text", ["", "us", "Us", "polish", "poles", "China", "Chinese food", "Chinese -", "French."])
def test_other_spans(text):
    assert country_of(tokenize(text).words) is None
