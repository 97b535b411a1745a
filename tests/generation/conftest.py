import pytest

from amrcore.alignment import Alignment
from amrcore.english import tokenize
from amrcore.formats import read_graph
from amrcore.record import Record


@pytest.fixture(scope="session")
def record():
    def make(text, penman, *, by_person=False, **spans):
        """Each keyword names a variable, and gives its token."""
        tokens = {token: tuple(node for node in spans if spans[node] == token) for token in spans.values()}
        alignments = tuple(Alignment((token,), nodes, by_person=by_person) for token, nodes in tokens.items())
        return Record(read_graph(penman), tokenize(text), alignments)

    return make


@pytest.fixture(scope="session")
def say():
    def generate(generator, penman):
        (result,) = generator.run([read_graph(penman)])
        return result.text

    return generate
