import pytest

from amrcore.english import tokenize
from amrcore.formats import read_graph
from amrcore.record import Record


@pytest.fixture(scope="session")
def record():
    """Make a record whose tokens are the text's whitespace split."""

    def make(text, graph, *alignments):
        return Record(read_graph(graph), tokenize(text, text.split()), alignments)

    return make


@pytest.fixture(scope="session")
def spans():
    """Show alignments as ``words=labels``, in the order of the sentence and with the labels sorted."""

    def show(aligned):
        return " | ".join(
            " ".join(aligned.sentence.words[index] for index in span.tokens)
            + "="
            + " ".join(sorted(aligned.graph[node].label for node in span.nodes))
            for span in aligned.concept_spans
        )

    return show
