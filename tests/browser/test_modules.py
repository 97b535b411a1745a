"""The modules that have no DOM, run in the browser on many inputs."""

import json

import pytest

RANDOM_EDITS = """async () => {
  const spans = await import("/static/js/editor/spans.js");
  const { layOutSpans } = await import("/static/js/view/span_layout.js");
  let seed = 1;
  const below = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
  const pick = (items) => items[below(items.length)];
  const tokens = spans.range(0, 11).map((index) => ({ text: `word${index}`, start: index, end: index + 1 }));
  const nodes = [..."abcdefgh"].map((id) => ({ id, label: id }));
  const someTokens = () => spans.range(...[below(12), below(12)].sort((a, b) => a - b)).slice(0, 3);
  const someNodes = () => [pick(nodes).id, pick(nodes).id];
  let view = { text: "x".repeat(12), tokens, nodes, alignments: [] };
  const results = [];
  while (results.length < 1500) {
    const [span, side] = [pick(view.alignments), pick(["left", "right"])];
    const edits = {
      align: () => spans.align(view, someTokens(), someNodes()),
      extend: () => spans.extend(view, span, side),
      shrink: () => spans.shrink(view, span, side),
      split: () => spans.split(view, span, [span.tokens[0]], [pick(span.nodes)]),
      merge: () => spans.merge(view, [span]),
      remove: () => spans.remove(view, [span]),
    };
    const name = span ? pick(Object.keys(edits)) : "align";
    const before = JSON.stringify(view.alignments);
    try {
      const { alignments } = edits[name]();
      if (JSON.stringify(view.alignments) !== before) throw new Error(`${name} changed its input`);
      results.push({ name, before: view.alignments, alignments, groups: layOutSpans(12, alignments) });
      view = { ...view, alignments };
    } catch (error) {
      if (!(error instanceof spans.Refusal)) throw error;
    }
  }
  return JSON.stringify(results);
}"""


@pytest.fixture
def blank(page):
    page.goto("/account/")
    return page


def every(alignments, part):
    return sorted(item for span in alignments for item in span[part])


def test_random_edits_keep_spans_apart_and_drawable(blank):
    results = json.loads(blank.evaluate(RANDOM_EDITS))
    assert {result["name"] for result in results} == {"align", "extend", "shrink", "split", "merge", "remove"}
    for result in results:
        spans = result["alignments"]
        assert all(span["tokens"] and span["nodes"] for span in spans)
        for part in ("tokens", "nodes"):
            assert every(spans, part) == sorted(set(every(spans, part)))
        if result["name"] in ("shrink", "split", "merge"):
            assert every(spans, "nodes") == every(result["before"], "nodes")
        pieces = [piece for group in result["groups"] for piece in group["pieces"]]
        drawn = sorted((piece["alignment"], token) for piece in pieces for token in range(piece["start"], piece["end"]))
        assert drawn == [(index, token) for index, span in enumerate(spans) for token in span["tokens"]]


def test_overlapping_spans_get_rows_of_their_own(blank):
    script = "async spans => (await import('/static/js/view/span_layout.js')).layOutSpans(4, spans)"
    groups = blank.evaluate(script, [{"tokens": [0, 1]}, {"tokens": [1, 3]}])
    pieces = [[(piece["start"], piece["end"], piece["row"]) for piece in group["pieces"]] for group in groups]
    assert pieces == [[(0, 2, 0), (1, 2, 1)], [], [(3, 4, 0)]]


@pytest.mark.parametrize(
    "penman",
    [
        "(i / invite-01 :ARG0 (i2 / i) :ARG1 i2 :mode imperative :polarity -)",
        '(n / name :op1 "a (b) \\" :c / #d" :op1 "🦉" :op1 3 :mod (x / x :ARG0-of n :value "n"))',
        "(t / try-01 :ARG1 (r / run-02 :ARG0 d :quant 1.50) :ARG0 (d / dog :consist-of t))",
    ],
)
def test_the_colouring_names_nodes_as_the_server_does(blank, api, penman):
    view = api.post("preview/", penman=penman)
    script = "async text => (await import('/static/js/view/penman_syntax.js')).scanPenman(text)"
    lines = blank.evaluate(script, view["penman"])
    assert "\n".join("".join(piece["text"] for piece in line) for line in lines) == view["penman"]
    kinds = ("variable", "reference", "constant")
    named = [piece["node"] for line in lines for piece in line if piece["kind"] in kinds]
    assert named == [mention["node"] for mention in view["mentions"]]


def test_doubt_is_marked_until_a_person_vouches(blank, api):
    view = api.post(
        "preview/",
        penman="(s / sleep-01 :ARG0 (c / cat))",
        text="Cats sleep",
        alignments=[{"tokens": [0], "nodes": ["c"]}],
    )
    for node in view["nodes"]:
        node["confidence"] = {"s": 0.9, "c": 0.3}[node["id"]]
    script = """async view => {
      const linked = new (await import("/static/js/view/linked_view.js")).LinkedView();
      document.querySelector("main").replaceChildren(linked.element);
      linked.show(view);
      const marked = document.querySelectorAll(".node:has(.doubt-mark) title, .span.doubtful");
      return [...marked].map((part) => part.textContent);
    }"""
    assert blank.evaluate(script, view) == ["cat", "cat, confidence 30%"]
    view["alignments"][0]["by_person"] = True
    assert blank.evaluate(script, view) == []
