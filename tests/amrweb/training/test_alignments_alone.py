"""The real engines, through a real run. Two sentences have graphs of one shape, and differ in how they are aligned."""

import pytest

from amrcore.english import tokenize
from amrcore.formats import read_graph
from amrcore.record import Record
from amrweb import engines
from amrweb.training.loading import load_active

REAL_ENGINES = engines.ENGINES
STRAIGHT = """
# ::tok The zorp saw a blick .
# ::alignments 1-2|0.0 2-3|0 4-5|0.1 ::gold
(s / see-01 :ARG0 (o / otter) :ARG1 (h / heron))
"""
CROSSED = """
# ::tok The wug saw a fep .
# ::alignments 1-2|0.1 2-3|0 4-5|0.0 ::gold
(s / see-01 :ARG0 (b / badger) :ARG1 (s2 / stoat))
"""
ALIGNED = {"zorp": "otter", "blick": "heron", "wug": "stoat", "fep": "badger"}


def concepts_by_word(record):
    words = record.sentence.words
    return {words[span.start]: record.graph[span.nodes[0]].label for span in record.concept_spans}


def test_each_engine_learns_the_words_as_a_person_aligned_them(import_text, retrain, owner, monkeypatch, tmp_path):
    pytest.importorskip("torch")
    monkeypatch.setattr(engines, "ENGINES", REAL_ENGINES)
    monkeypatch.setenv("AMRWEB_OPEN_DATA", str(tmp_path))
    import_text(f"{STRAIGHT}\n\n{CROSSED}", state="done")
    assert retrain(tasks=["parse", "generate", "align"], activate=True)["job"]["error"] == ""
    parser, generator, aligner = (load_active(task, user=owner.user)[1] for task in ("parse", "generate", "align"))

    for word, concept in ALIGNED.items():
        (parsed,) = parser.run([tokenize(f"We like the {word} .")])
        assert concepts_by_word(parsed)[word] == concept
        (generated,) = generator.run([read_graph(f"(s / sleep-01 :ARG0 (x / {concept}))")])
        assert word in generated.text.lower()
    graph = read_graph("(a / and :op1 (b / badger) :op2 (h / heron) :op3 (o / otter) :op4 (s / stoat))")
    (aligned,) = aligner.run([Record(graph, tokenize("A zorp, a wug, a blick and a fep."))])
    assert concepts_by_word(aligned) == ALIGNED | {"and": "and"}
