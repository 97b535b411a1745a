import pytest

from amrcore.assistance import Vocabulary
from amrcore.completion import Completer
from amrcore.frames import read_frames

FRAMES = read_frames("""
destroy-01  ARG0: destroyer  ARG1: thing &quot;destroyed&quot;
go-01  ARG1: goer
go-02  ARG0: goer  ARG1: journey
go-on-15  ARG1: thing continuing
gobble-01  ARG0: eater
""")
COMPLETER = Completer(FRAMES, Vocabulary(("goat", "go-02", "run-02"), (":ARG0", ":prep-against", ":colour")))


@pytest.mark.parametrize(
    ("typed", "concepts"),
    [
        ("go", ["go-02", "go-01", "goat", "government-organization", "go-on-15", "gobble-01"]),
        ("Went", ["go-02", "go-01"]),
        ("go-0", ["go-02", "go-01"]),
        ("destruction", ["destroy-01"]),
        ("date-e", ["date-entity"]),
        ("-", []),
    ],
)
def test_the_word_itself_comes_first_and_then_the_commonest(typed, concepts):
    assert COMPLETER.concepts(typed) == concepts


@pytest.mark.parametrize(
    ("word", "senses"),
    [
        ("gone", ["go-01", "go-02", "go-on-15"]),
        ("went on", ["go-on-15", "go-01", "go-02"]),
        ("go-02", ["go-01", "go-02", "go-on-15"]),
        ("destructions", ["destroy-01"]),
        ("ran", ["run-02"]),
        ("goat", []),
    ],
)
def test_senses_are_found_by_any_form(word, senses):
    assert COMPLETER.senses(word) == senses


def test_a_frames_own_roles_come_first_with_their_meanings():
    assert list(COMPLETER.roles("", "destroy-01").items())[:2] == [
        (":ARG0", "destroyer"),
        (":ARG1", 'thing "destroyed"'),
    ]
    assert [next(iter(COMPLETER.roles("", concept))) for concept in ("and", "goat", "run-02")] == [
        ":op",
        ":mod",
        ":ARG0",
    ]


@pytest.mark.parametrize(
    ("typed", "roles"),
    [("arg1", [":ARG1", ":ARG1-of"]), (":time-", [":time-of"]), ("prep", [":prep-against"]), (":col", [":colour"])],
)
def test_roles_are_completed(typed, roles):
    assert list(COMPLETER.roles(typed)) == roles


def test_a_role_outside_amr_is_not_offered_unasked():
    assert ":colour" not in COMPLETER.roles("")
