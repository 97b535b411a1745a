import pytest

from amrcore.tracing import Step, Trace, Tracer
from amrweb import engines
from amrweb.engines import EngineEntry
from amrweb.jobs.models import Job
from tests.web.engines import ENTRIES, WordParser


class SteppingParser(WordParser, Tracer):
    name = "steps"

    def __init__(self, card, concepts):
        super().__init__(card, {"owls": "owl"})

    def trace(self, sentence):
        record = self._run_one(sentence)
        return Trace(record, (Step("All", "Everything at once.", 0.5, ("∘",), 2, ("o", "h"), record.graph.edges),))


@pytest.fixture
def parsers(site, monkeypatch):
    more = (
        EngineEntry("parse", "broken", "Cannot be imported", "tests.no_such_module:Parser"),
        EngineEntry("parse", "steps", "Shows its steps", f"{__name__}:SteppingParser"),
    )
    monkeypatch.setattr(engines, "ENGINES", (*ENTRIES, *more))


def test_a_parse_says_whether_it_can_be_traced(parsers, owner, finish):
    results = [finish(owner, "/api/parse/", {"text": "Hi.", "engine": name})["result"] for name in ("words", "steps")]
    assert [result["traceable"] for result in results] == [False, True]


def test_a_trace_has_the_view_and_the_steps(parsers, owner, finish):
    result = finish(owner, "/api/trace/", {"text": "Owls\nhunt", "engine": "steps"})["result"]
    assert (result["version"]["engine"], result["view"]["text"]) == ("steps", "Owls hunt")
    assert result["steps"] == [
        {
            "action": "All",
            "summary": "Everything at once.",
            "probability": 0.5,
            "stack": ["∘"],
            "buffer": 2,
            "nodes": ["o", "h"],
            "edges": [{"source": "o", "role": ":mod", "target": "h"}],
        }
    ]


def test_a_parser_without_steps_says_so(owner, finish):
    job = finish(owner, "/api/trace/", {"text": "Owls hunt."})
    assert (job["state"], job["error"]) == ("failed", "The words parser does not work in steps that it could show")


def test_a_parser_that_fails_does_not_hide_the_others(parsers, owner, finish):
    result = finish(owner, "/api/compare/", {"text": "Owls hunt."})["result"]
    shown = [(each["engine"], bool(each["view"]), bool(each["error"])) for each in result["parsers"]]
    assert shown == [("words", True, False), ("broken", False, True), ("steps", True, False)]
    assert [(each["first"], each["second"]) for each in result["differences"]] == [
        ("words", "steps"),
        ("steps", "words"),
    ]
    difference = result["differences"][0]["difference"]
    assert ([pair["status"] for pair in difference["nodes"]], difference["smatch"]) == (["changed", "same"], 0.75)


def test_a_sentence_that_no_parser_takes_gives_each_ones_error(owner, finish):
    result = finish(owner, "/api/compare/", {"text": "???"})["result"]
    assert ([each["error"] for each in result["parsers"]], result["differences"]) == (["There is no word to parse"], [])


@pytest.mark.parametrize("route", ["/api/trace/", "/api/compare/"])
@pytest.mark.parametrize("text", [" \n", "(c / cat)"])
def test_a_text_without_a_sentence_makes_no_job(owner, route, text):
    response = owner.post(route, {"text": text})
    assert (response.status_code, Job.objects.exists()) == (400, False)
    assert "sentence" in response.json()["message"]
