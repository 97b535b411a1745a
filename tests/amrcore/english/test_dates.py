from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from amrcore.english import read_date, tokenize


@pytest.mark.parametrize(
    ("text", "fields"),
    {
        "June 5, 2012": "month 6 day 5 year 2012",
        "Sept. 11th": "month 9 day 11",
        "twenty-first of May": "day 21 month 5",
        "29 February": "day 29 month 2",
        "March of 1999": "month 3 year 1999",
        "1066": "year 1066",
        "6/5/12": "month 6 day 5 year 2012",
        "25.12.2012": "day 25 month 12 year 2012",
        "1990s": "decade 1990",
        "'80s": "decade 1980",
        "sixties": "decade 1960",
        "nineteenth-century": "century 19",
        "third quarter of 2011": "quarter 3 year 2011",
        "Q2": "quarter 2",
        "16:30": 'time "16:30"',
        "4:30 p.m.": 'time "16:30"',
        "12am": 'time "0:00"',
        "seven o'clock": 'time "7:00"',
        "noon": 'time "12:00"',
        "2012-06-05T09:15": 'year 2012 month 6 day 5 time "9:15"',
    }.items(),
)
def test_dates(text, fields):
    parts = fields.split()
    expected = {f":{role}": value for role, value in zip(parts[::2], parts[1::2], strict=True)}
    assert read_date(tokenize(text).words) == expected


@pytest.mark.parametrize(
    "text", ["", "5", "3.30", "3/4", "February 30", "May be", "2012-13-01", "25:00", "I am", "a quarter", "one century"]
)
def test_not_dates(text):
    assert read_date(tokenize(text).words) is None


@given(st.dates(date(1000, 1, 1), date(2199, 1, 1)), st.sampled_from(["%Y-%m-%d", "%B %d, %Y", "%d %b %Y", "%m/%d/%Y"]))
def test_written_dates_read_back(day, layout):
    expected = {":year": str(day.year), ":month": str(day.month), ":day": str(day.day)}
    assert read_date(tokenize(day.strftime(layout)).words) == expected
