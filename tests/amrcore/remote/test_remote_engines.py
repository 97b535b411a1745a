import threading

import pytest

from amrcore.english import tokenize
from amrcore.errors import AmrError, ModelError
from amrcore.formats import read, read_graph
from amrcore.registry import Endpoint, EngineSpec
from amrcore.remote import _client
from amrcore.similarity import similar_records
from tests.remote_servers import DROP, HANG, TRICKLE, Reply, answer, completion, dead_url, well

TEXTS = ["Owls hunt.", "Mice hide.", "Rivers flood fields."]
TOPS = ["owls", "mice", "rivers"]
CHAT = {"protocol": "openai", "model": "a-model"}
KEY = "sk-0123456789abcdef"


def engine(url, task="parse", languages=("en",), **settings):
    location = f"amrcore.remote:Remote{'Parser' if task == 'parse' else 'Generator'}"
    return EngineSpec(task, "mine", "", location, languages=languages, endpoint=Endpoint(url=url, **settings)).load()


def tops(parser, texts=TEXTS):
    results = parser.run(map(tokenize, texts))
    return [str(each) if isinstance(each, AmrError) else each.graph[each.graph.top].label for each in results]


@pytest.fixture(autouse=True)
def waits(monkeypatch):
    waits = []
    monkeypatch.setattr(_client.time, "sleep", waits.append)
    return waits


def test_inputs_go_in_batches_and_a_blank_one_is_not_sent(remote):
    found = tops(engine(remote.url, batch=2), [TEXTS[0], " ", *TEXTS[1:]])
    assert found == [
        "owls",
        "The sentence is empty",
        *TOPS[1:],
    ]
    assert remote.requests == [{"inputs": TEXTS[:2]}, {"inputs": TEXTS[2:]}]
    assert remote.keys == [None, None]


def test_each_bad_output_is_its_own_error(remote):
    remote.script = [{"outputs": [None, "Sorry.", 7, "(f / fine)", '(n / name :op1 "\ud800\0")']}]
    assert tops(engine(remote.url), ["A", "B", "C", "D", "E"]) == [
        "The mine engine's server has no result for this input",
        "The mine engine's answer cannot be read. There is no graph in PENMAN notation. It was: 'Sorry.'",
        "The mine engine's server gave an output that is neither text nor null",
        "fine",
        "name",
    ]


@pytest.mark.parametrize("shuffle", [lambda outputs: outputs[::-1], lambda outputs: outputs[1:] + outputs[:1]])
def test_a_reordered_answer_shifts_nothing(remote, shuffle):
    remote.behave = lambda body: {"outputs": shuffle(well(body)["outputs"])}
    assert tops(engine(remote.url)) == TOPS
    results = engine(remote.url, "generate").run(read_graph(answer(text)) for text in TEXTS)
    assert [each.text for each in results] == ["owls hunt", "mice hide", "rivers flood fields"]


def test_a_graph_that_names_another_sentence_is_refused(remote):
    remote.behave = lambda body: {"outputs": ["# ::snt Owls hunt .\n(o / owls)" for _ in body["inputs"]]}
    assert tops(engine(remote.url), TEXTS[:2]) == [
        "owls",
        "The mine engine's server gave the graph of another sentence",
    ]


def test_a_short_answer_fails_only_the_input_that_was_dropped(remote):
    remote.behave = lambda body: {"outputs": [answer(text) for text in body["inputs"] if "Mice" not in text]}
    assert tops(engine(remote.url)) == ["owls", "The mine engine's server gave 0 outputs for 1 input", "rivers"]


@pytest.mark.parametrize(("status", "verb"), [(500, "failed"), (413, "refused the request")])
def test_an_input_that_breaks_the_server_loses_no_other(remote, status, verb):
    remote.behave = lambda body: Reply({"detail": "No\nmice"}, status) if TEXTS[1] in body["inputs"] else well(body)
    assert tops(engine(remote.url)) == ["owls", f"The mine engine's server {verb} (HTTP {status}): No mice", "rivers"]


def test_passing_faults_are_retried_with_back_off(remote, waits):
    remote.script = [Reply(status=503), DROP, Reply(status=500), Reply(status=429, headers={"Retry-After": 17})]
    assert tops(engine(remote.url, retries=4)) == TOPS
    assert waits == [pytest.approx(0.5, rel=0.25), pytest.approx(1, rel=0.25), pytest.approx(2, rel=0.25), 17]


@pytest.mark.parametrize("settings", [{}, CHAT], ids=["amrweb", "openai"])
@pytest.mark.parametrize(
    ("reply", "message"),
    [
        (HANG, "timed out, with no answer in 0.1 s (tried 2 times)"),
        (TRICKLE, "timed out, with no answer in 0.1 s (tried 2 times)"),
        (DROP, "broke off the connection (tried 2 times)"),
        (Reply(status=429), "has had too many requests (HTTP 429) (tried 2 times)"),
        (Reply(status=429, headers={"Retry-After": 900}), "has had too many requests (HTTP 429): try again in 900 s"),
        (Reply(status=307, headers={"Location": "/elsewhere"}), "has moved (HTTP 307): its url must be changed"),
        (Reply(status=401), "wants a key (HTTP 401)"),
        (Reply(b"<html>"), "gave an answer that is not JSON"),
    ],
)
def test_a_lasting_fault_is_named(remote, settings, reply, message):
    remote.behave = lambda body: reply
    parser = engine(remote.url, retries=1, timeout=0.1 if "timed" in message else 30, **settings)
    assert tops(parser, TEXTS[:1]) == [f"The mine engine's server {message}"]


def test_a_dead_server_is_not_tried_for_every_input():
    with dead_url() as url:
        errors = tops(engine(url, batch=1, retries=1))
    dead = "The mine engine's server cannot be reached"
    assert errors == [f"{dead} (tried 2 times)"] * 2 + [f"{dead}. This input was not sent"]


def test_a_server_is_tried_again_after_the_pause(remote, monkeypatch):
    monkeypatch.setattr(_client, "_PAUSE", 0)
    remote.script = [Reply(status=503)] * 2
    assert tops(engine(remote.url, batch=1, retries=0))[2] == "rivers"


def test_the_key_is_sent_and_never_shown(remote, monkeypatch):
    parser = engine(f"{remote.url}?token=hush", key_variable="MY_KEY", **CHAT)
    assert "the environment variable MY_KEY is not set" in tops(parser, TEXTS[:1])[0]
    assert not remote.requests
    monkeypatch.setenv("MY_KEY", f"{KEY}\n")
    remote.script = [
        Reply({"error": {"message": f"{KEY} is wrong at {remote.url}?token=hush"}}, 400),
        completion(f"Your key is {KEY}"),
        Reply({"error": {"message": f"Wrong key {KEY[:9]}"}}, 401),
    ]
    assert tops(parser) == [
        "The mine engine's server refused the request (HTTP 400): [key] is wrong at [address]",
        "The mine engine's answer cannot be read. There is no graph in PENMAN notation. It was: 'Your key is [key]'",
        "The mine engine's server refused the key (HTTP 401)",
    ]
    assert remote.keys == [f"Bearer {KEY}"] * 3
    assert "hush" not in repr(parser.spec)


def test_a_prompt_has_the_most_similar_examples_nearest_to_the_input(remote):
    finished = read("\n\n".join(f"# ::snt {text}\n{answer(text)}" for text in [*TEXTS, "Owls hunt mice."]))
    examples = similar_records(finished)
    tops(engine(remote.url, examples=2, **CHAT).with_examples(examples), ["An owl hunts."])
    engine(remote.url, "generate", examples=1, **CHAT).with_examples(examples).run([read_graph("(r / river)")])
    parsing, generating = remote.requests
    assert [each["role"] for each in parsing["messages"]] == ["system", *["user", "assistant"] * 2, "user"]
    assert [each["content"] for each in parsing["messages"][1::2]] == ["Owls hunt mice.", TEXTS[0], "An owl hunts."]
    assert [each["content"] for each in generating["messages"][2:]] == [TEXTS[2], "(r / river)"]
    assert (parsing["model"], parsing["temperature"]) == ("a-model", 0)


def test_our_own_examples_are_for_english_alone(remote):
    tops(engine(remote.url, **CHAT), TEXTS[:1])
    tops(engine(remote.url, languages=["nv"], instructions="Parse.", options={"seed": 1}, **CHAT), TEXTS[:1])
    messages = [{"role": "system", "content": "Parse."}, {"role": "user", "content": TEXTS[0]}]
    assert len(remote.requests[0]["messages"]) == 6
    assert remote.requests[1] == {"seed": 1, "model": "a-model", "messages": messages, "stream": False}


@pytest.mark.parametrize(
    ("reply", "expected"),
    [
        (completion("<think>Maybe (b / bird)?</think>\n(o / owl)"), "owl"),
        (completion([{"type": "text", "text": "(o / owl)"}]), "owl"),
        (completion("(h / hunt-01 :ARG0 (o / owl)", "length"), "cut the answer short, at its limit of tokens"),
        (completion(None), "gave an empty answer"),
        ({"choices": []}, "gave no chat completion"),
        ({"error": "No such model"}, "gave no chat completion: No such model"),
        ([], "gave no chat completion"),
    ],
)
def test_chat_answers(remote, reply, expected):
    remote.script = [reply]
    assert tops(engine(remote.url, **CHAT), TEXTS[:1])[0].removeprefix("The mine engine's server ") == expected


def test_parallel_requests_keep_their_places(remote):
    together = threading.Barrier(3, timeout=20)
    remote.behave = lambda body: (together.wait(), well(body))[1]
    assert tops(engine(remote.url, parallel=3, retries=0, **CHAT)) == TOPS


def test_a_generator_gives_one_line_for_each_graph(remote):
    remote.script = [{"outputs": ["```text\nAn\nowl.\n```", " "]}]
    said, blank, wrong = engine(remote.url, "generate").run([read_graph("(o / owl)"), read_graph("(b / bat)"), "owl"])
    assert (said.text, str(wrong)) == ("An owl.", "Expected a graph, not str")
    assert str(blank) == "The mine engine's server gave an empty answer"


def test_there_is_no_model_to_train_or_save(remote, tmp_path):
    parser = engine(remote.url)
    assert not parser.can_train()
    with pytest.raises(ModelError, match="The mine engine has no model to save"):
        parser.save(tmp_path / "model")
