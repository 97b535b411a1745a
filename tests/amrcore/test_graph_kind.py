import copy
import json
import pickle

import pytest

from amrcore.formats import read, write
from amrcore.graph_kind import GraphKind
from amrweb.engines import ENGINES, engine_class

WORDS = "# ::snt Owls hunt\n(g / word-graph :word (w1 / owl) :word (w2 / hunt :ARG1 w1) :top w2)"


@pytest.mark.parametrize(
    ("text", "kind"),
    [(WORDS, GraphKind.WORDS), ("# ::snt Owls\n(o / owl :mod (w / word-graph))", GraphKind.AMR)],
)
@pytest.mark.parametrize("format", ["penman", "mrp"])
def test_a_record_keeps_its_kind_in_a_file(text, kind, format):
    (record,) = read("".join(write(read(text), format)))
    assert record.kind is record.graph.kind is kind


def test_a_kind_travels_as_its_name():
    for kind in GraphKind:
        assert (
            GraphKind(json.loads(json.dumps(kind))) is pickle.loads(pickle.dumps(kind)) is copy.deepcopy(kind) is kind
        )


def test_each_engine_takes_the_kind_that_its_spec_names():
    (words,) = read(WORDS)
    for spec in ENGINES:
        engine = engine_class(spec.task, spec.name)
        assert (engine.graph_kind, engine.can_learn_from(words)) == (spec.graphs, not spec.amr)
