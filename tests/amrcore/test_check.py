import pytest

from amrcore.check import check
from amrcore.formats import read, read_file
from amrcore.frames import load_frames, read_frames

FRAMES = read_frames("nap-01  ARG0: napper\nask-01  ARG0: asker  ARG1: question  ARGM-LOC: place\n")


def findings(text, frames=FRAMES):
    (record,) = read(text)
    return check(record, frames)


@pytest.mark.parametrize(
    ("text", "code", "node", "words"),
    [
        ("(n / nap-02)", "unknown-frame", "n", "there is nap-01"),
        ("(c / cat :ARG0-of (n / nap))", "unknown-frame", "n", "no sense number"),
        ("(c / cat :ARG1-of (n / nap-01))", "unknown-argument", "n", ":ARG0 (napper)"),
        ("(c / cat :locaton (h / home))", "unknown-role", "c", "did you mean :location"),
        ("(n / nap-01 :ARG0 (c / cat) :ARG0 (d / dog))", "repeated-argument", "n", "2 times"),
        ('(n / name :op2 "Sur")', "numbering-gap", "n", "no :op1"),
        ('(c / city :name "Lima")', "malformed-name", "c", "must lead to a name"),
        ("(c / city :name (n / name))", "malformed-name", "n", "no words"),
        ("(c / city :name (n / name :op1 Lima))", "malformed-name", "n:op1", "double quotes"),
        ("(d / date-entity :month 13)", "malformed-date", "d:month", "1 to 12"),
        ('(d / date-entity :month "May")', "malformed-date", "d:month", "whole number"),
        ("(d / date-entity :month 2 :day 29 :year 2023)", "malformed-date", "d", "no day 29"),
        ('(d / date-entity :time "4pm")', "malformed-date", "d:time", "24-hour"),
        ("(a / ask-01 :ARG1 (b / ask-01 :ARG1 a))", "cycle", "a", "b / ask-01"),
        ("# ::tok it naps\n(n / nap-01~e.1 :ARG0 (i / it))", "unaligned-node", "i", "no word"),
    ],
)
def test_fault_points_at_its_node(text, code, node, words):
    (finding,) = findings(text)
    assert (finding.code, finding.node) == (code, node)
    assert words in finding.message


@pytest.mark.parametrize(
    "text",
    [
        "(c / cat :ARG0-of (a / ask-01 :ARG1 c) :mod (b / big) :mod (o / old) :prep-with (h / hat))",
        "(a / and :op2 (y / yeet-00 :ARG0 (n / name)))",
        '(d / date-entity :month 2 :day 29 :time "16:30" :weekday (m / monday))',
        "# ::snt The black cat naps.\n(n / nap-01)",
        "# ::tok The cat has been napping .\n(n / nap-01~e.4 :ARG0 (c / cat~e.1 :wiki -))",
    ],
)
def test_sound_graph(text):
    assert findings(text) == []


def test_uncovered_word_points_at_its_token():
    (finding,) = findings("# ::tok The black cat naps .\n(n / nap-01~e.3 :ARG0 (c / cat~e.2))")
    assert (finding.code, finding.node, finding.token) == ("uncovered-word", None, 1)


def test_frames_come_from_the_open_data_folder_when_it_has_them_and_else_from_the_package(tmp_path, monkeypatch):
    monkeypatch.setenv("AMRWEB_OPEN_DATA", str(tmp_path))
    monkeypatch.setenv("AMRWEB_HOME", str(tmp_path))
    assert (load_frames(), findings("(s / sleep-01)", None)) == (None, [])
    assert [finding.code for finding in findings("(s / sleep-77)", None)] == ["unknown-frame"]
    (tmp_path / "lexicon").mkdir()
    (tmp_path / "lexicon" / "propbank-amr-frames-arg-descr.txt").write_text("nap-01  ARG0: napper")
    assert [finding.code for finding in findings("(s / sleep-01)", None)] == ["unknown-frame"]


def test_gold_graphs_are_quiet(open_data):
    records = read_file(open_data / "amr" / "dev" / "little-prince.amr")
    assert [finding for record in records for finding in check(record)] == []
