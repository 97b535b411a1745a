"""The same input through each way in: the command line, an upload, pasted text, and the routes that take PENMAN."""

import io
import json
import zipfile

import pytest
from click.testing import CliRunner
from django.core.files.base import ContentFile

from amrcore.formats import read, write_graph
from amrweb.cli import main

# Model-labelled, and each in the layout that is written back.
GRAPHS = {
    "Call std::sort or type :: twice.": '(u / url-entity :value "https://example.org/~kim/a(1)")',
    "Zoë said “no”.": "(a / ask-01 :quant 007 :ARG0 (b / beg-01 :quant 1.50 :ARG1 a) :mode imperative)",
    "Dogs try to run.": "(t / try-01 :ARG1 (r / run-02 :ARG0 d) :ARG0 (d / dog))",
    "I invite brick walls.": "(i / invite-01 :ARG0 (i2 / i) :ARG1 (w / wall :consist-of (b / brick)))",
}
CLEAN = "\n".join(f"# ::snt {text}\n{graph.replace(' :ARG0', chr(10) + '  :ARG0')}\n" for text, graph in GRAPHS.items())
FAULTS = {
    "(e / eat-01 : (g / goat))": (13, "Empty role"),
    '(n / name :op1 ")': (16, "Unclosed string"),
    "(a / and :op1 (b / bread) :op2 (b / butter))": (33, "Variable b is declared twice"),
    "(l / leave-11 :ARG0 p2)": (21, "p2 is not defined"),
    '(n / name :op1 “Lima” op2: "Sur")': (16, "curly quote"),
    '(n / name op2: "Sur")': (14, "The colon goes before"),
    "(s / see-01 (c / cat))": (13, "Expected a role"),
}


def nested(depth, leaves=0):
    inner = "".join(f" :mod (y{n} / leaf)" for n in range(leaves))
    return "".join(f"(x{n} / say-01 :ARG1 " for n in range(depth)) + f"(z / rain-01{inner}" + ")" * (depth + 1)


def chain_in_mrp(nodes):
    edges = [{"source": n, "target": n + 1, "label": "ARG1"} for n in range(nodes - 1)]
    nodes = [{"id": n, "label": "say-01"} for n in range(nodes)]
    return json.dumps({"id": "a", "framework": "amr", "input": "Say.", "tops": [0], "nodes": nodes, "edges": edges})


def word_file():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("word/document.xml", "<w/>")
    return content.getvalue()


def graphs_of(text):
    return [(record.sentence.text, " ".join(write_graph(record.graph).split())) for record in read(text)]


def command(call, data):
    return CliRunner().invoke(main, call.split(), input=data, catch_exceptions=False)


@pytest.fixture
def imported(owner, finish):
    """Upload bytes, or paste a string, into a new corpus. Gives the job and the corpus's export."""

    def imported(data):
        route = f"/api/corpora/{owner.post('/api/corpora/', {'name': 'New'}).json()['id']}/"
        if isinstance(data, bytes):
            job = finish(owner, f"{route}imports/", {"file": ContentFile(data, "a.txt")}, format="multipart")
        else:
            job = finish(owner, f"{route}imports/", {"text": data})
        return job, b"".join(owner.get(f"{route}export/").streaming_content).decode()

    return imported


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_an_encoding_changes_nothing(imported, encoding):
    data = CLEAN.replace("\n", "\r\n").encode(encoding)
    assert graphs_of(command("convert - --to penman", data).stdout) == list(GRAPHS.items())
    assert graphs_of(imported(data)[1]) == list(GRAPHS.items())


@pytest.mark.parametrize(
    "text",
    [
        "\ufeff" + CLEAN.replace("\n", "\r").replace("  ", "\t").rstrip(),
        "My corpus\n(c) 2026, CC BY 4.0\n" + CLEAN.replace("\n\n", "\n \n").replace("::snt", "::id same\n# ::snt"),
        CLEAN.replace("\n\n", "\n").replace(":ARG", ":arg").replace("::snt", "::tok"),
    ],
    ids=["editor", "header", "dense"],
)
def test_a_layout_changes_nothing(imported, owner, finish, text):
    assert graphs_of(command("convert - --to penman", text.encode()).stdout) == list(GRAPHS.items())
    assert graphs_of(imported(text.encode())[1]) == graphs_of(imported(text)[1]) == list(GRAPHS.items())
    generated = finish(owner, "/api/generate/", {"penman": text})["result"]["graphs"]
    assert [" ".join(each["penman"].split()) for each in generated] == list(GRAPHS.values())


@pytest.mark.parametrize("graph", FAULTS)
def test_a_fault_gets_one_message_everywhere(imported, owner, graph):
    column, cause = FAULTS[graph]
    (problem,) = imported(graph)[0]["result"]["problems"]
    assert (problem["line"], problem["column"], cause in problem["message"]) == (1, column, True)
    assert f"line 1, column {column}: {problem['message']}" in command("check -", graph.encode()).stderr
    for route in ("/api/generate/", "/api/preview/"):
        assert owner.post(route, {"penman": graph, "text": "Words."}).json() == {"code": "bad_input", **problem}


def test_faults_leave_the_other_records_alone(imported):
    misaddressed = "# ::id far\n# ::snt Birds sing.\n# ::alignments 0-1.3\n(s / sing-01 :ARG0 (b / bird) :polarity -)"
    misspelt = "# ::id typo\n# ::sent Birds sing.\n(s / sing-01)"
    job, export = imported("\n\n".join([*(f"# ::snt A.\n{graph}" for graph in FAULTS), misaddressed, misspelt, CLEAN]))
    *_, far, typo = job["result"]["problems"]
    assert (job["result"]["failed"], graphs_of(export)) == (len(FAULTS) + 2, list(GRAPHS.items()))
    assert (far["record"], "1.3" in far["message"], typo["record"]) == ("far", True, "typo")


@pytest.mark.parametrize(
    ("data", "message"),
    [(word_file(), "a Word document, not plain text: save it"), (b"%PDF-1.7\n", "a PDF, not plain text: copy")],
    ids=["word", "pdf"],
)
def test_a_document_is_named_with_what_to_do(imported, data, message):
    assert message in imported(data)[0]["error"]
    for call in ("check -", "draw -", "convert - --to isi"):
        result = command(call, data)
        assert (result.exit_code, message in result.stderr) == (1, True)


@pytest.mark.parametrize(
    "text", ["Owls hunt.", "“Stay here,” said Noor.", "3/4 of them left.", "(Laughter) He left.", '"Stay, he said.']
)
def test_a_sentence_in_a_graphs_place_is_named_with_what_to_do(owner, text):
    messages = [command("check -", text.encode()).stderr]
    for route in ("/api/generate/", "/api/preview/"):
        messages.append(owner.post(route, {"penman": text, "text": text}).json()["message"])
    assert all("This is plain text" in message and "parse" in message for message in messages), messages


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"# ::snt Say.\n{nested(201)}", "more than 200 deep"),
        (f"# ::snt Say.\n{nested(5000)}", "more than 200 deep"),
        (f"# ::snt Say.\n{nested(0, 2000)}", "more than 2,000 nodes"),
        (chain_in_mrp(202), "more than 200 deep"),
        (chain_in_mrp(2001), "more than 2,000 nodes"),
    ],
    ids=["deep", "far deeper", "large", "deep mrp", "large mrp"],
)
def test_a_graph_past_a_limit_is_refused(imported, owner, text, message):
    assert message in command("check -", text).stderr
    assert message in imported(text)[0]["result"]["problems"][0]["message"]
    assert message in owner.post("/api/generate/", {"penman": text}).json()["message"]


def test_a_graph_at_the_limits_is_saved_as_it_was_shown(owner, sentences, save, monkeypatch):
    monkeypatch.setattr("amrweb.graphs.view.to_svg", lambda graph: "<svg/>")  # slow, and tested with the drawing
    (record,) = read(nested(199, 1800))
    penman = write_graph(record.graph)
    assert (len(record.graph.nodes), len(penman) > 1_000_000) == (2000, True)
    response = save(owner, sentences[0], penman=penman, alignments=[])
    assert response.json()["revision"]["view"]["penman"] == penman


def test_only_indents_are_free_of_the_limit_on_pasted_text(owner):
    assert "more than 200,000 characters" in owner.post("/api/parse/", {"text": "word " * 40_001}).json()["message"]
