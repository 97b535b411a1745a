import pytest

from parsing._common.graphs import Relation
from parsing.neural._concepts import Mention
from parsing.neural._pieces import Piece, date_piece
from parsing.neural._rules.dates import join_dates


@pytest.mark.parametrize("parent", [0, 1])
@pytest.mark.parametrize(("field", "joins"), [(":month", True), (":time", False)])
def test_neighbouring_dates_join_unless_they_share_a_field(parent, field, joins):
    pieces = [Piece("meet-03"), date_piece({":time": '"9:30"'}), date_piece({field: "6"})]
    mentions = [Mention(piece, number, number + 1, number + 1, 0, 1.0) for number, piece in enumerate(pieces)]
    edges = [Relation(0, ":time", 1, False, 1.0), Relation(parent, ":time" if parent == 0 else ":mod", 2, False, 1.0)]
    _, joined = join_dates(mentions, edges, 0)
    assert joined == ([edges[0], Relation(1, field, 3, False, 1.0)] if joins else edges)
