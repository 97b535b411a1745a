import pytest

from amrcore.alignment import Alignment
from amrcore.english import tokenize
from amrcore.formats import read_graph
from amrcore.record import Record
from parsing._common.words import written_words
from parsing.neural._analysis import analyse
from parsing.neural._pieces import Piece, Span, date_piece, name_piece


def analysis_of(text, graph, *alignments):
    return analyse(Record(read_graph(graph), tokenize(text), alignments))


def test_names_and_dates_are_single_pieces_and_wiki_is_dropped():
    analysis = analysis_of(
        "New Delhi flooded in June 2012",
        """(f / flood-01 :ARG1 (c / city :wiki "New_Delhi" :name (n / name :op2 "Delhi" :op1 "New"))
              :time (d / date-entity :month "6" :year 2012))""",
        Alignment((0, 1), ("c", "c:wiki", "n", "n:op1", "n:op2")),
        Alignment((2,), ("f",)),
        Alignment((4, 5), ("d", "d:month", "d:year")),
    )
    assert analysis.spans == (
        Span(0, 2, (Piece("city"), name_piece(["New", "Delhi"]))),
        Span(2, 3, (Piece("flood-01"),)),
        Span(4, 6, (date_piece({":month": "6", ":year": "2012"}),)),
    )
    assert (analysis.top, analysis.arcs) == (2, ((2, 0, ":ARG1"), (0, 1, ":name"), (2, 3, ":time")))


def test_a_persons_span_wins_an_overlap():
    analysis = analysis_of(
        "red sea turtle",
        "(t / turtle :mod (r / red))",
        Alignment((0, 1), ("r",)),
        Alignment((1, 2), ("t",), by_person=True),
    )
    assert [span[:2] for span in analysis.spans] == [(1, 3)]
    assert analysis.by_person == {1}


def test_sorting_pieces_keeps_the_arcs_on_them():
    analysis = analysis_of("bakers", "(p / person :ARG0-of (b / bake-01))", Alignment((0,), ("p", "b")))
    ordered = analysis.with_pieces_sorted(lambda span, piece: piece.label)
    assert ordered.spans[0].pieces == (Piece("bake-01"), Piece("person"))
    assert (ordered.top, ordered.arcs) == (1, ((1, 0, ":ARG0-of"),))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("B-Raf", ("B-Raf",)),
        ("Jean - Luc Picard", ("Jean-Luc", "Picard")),
        ("St. John’s College", ("St.", "John's", "College")),
        ("Acme, Inc.", ("Acme", "Inc.")),
        ("p16<sup>INK4a</sup>", ("p16INK4a",)),
    ],
)
def test_a_name_is_spelt_as_written(text, words):
    assert written_words(tokenize(text).tokens) == words
