from amrcore.english import tokenize
from amrcore.errors import ModelError
from amrcore.penman_parser import PenmanParser


class Moody(PenmanParser):
    name = "moody"

    def penman_for(self, sentences):
        words = [sentence.words[0] for sentence in sentences]
        if "crash" in words:
            raise MemoryError("No room")
        return [f"(x / {word})" for word in words if word != "skip"]


def test_a_model_that_raises_or_skips_loses_only_that_sentence():
    results = Moody().run(map(tokenize, ["owl", "crash", "skip", "bat"]))
    assert [each.graph["x"].label for each in results[::3]] == ["owl", "bat"]
    assert list(map(str, results[1:3])) == [
        "The moody engine failed on this input: MemoryError('No room')",
        "The moody engine gave 0 answers for 1",
    ]


def test_a_graph_outlasts_a_helper_that_cannot_be_loaded(caplog):
    def damaged():
        raise ModelError("The model is damaged")

    (parse,) = Moody().with_helpers(aligner=damaged, assessor=None).run([tokenize("owl")])
    assert (parse.graph["x"].label, parse.alignments) == ("owl", ())
    assert "The model is damaged" in caplog.text
