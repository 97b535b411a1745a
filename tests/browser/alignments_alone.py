"""That an alignment alone changes what the parser, the generator and the aligner learn.

The two examples have sentences and graphs of one shape, and unknown words. One is aligned straight and the other
crosswise, so nothing else can explain the result. They go into the loop's run, to spare a second real training.
"""

EXAMPLES = """
# ::tok The zorp saw a blick .
# ::alignments 1-2|0.0 2-3|0 4-5|0.1 ::gold
(s / see-01 :ARG0 (o / otter) :ARG1 (h / heron))

# ::tok The wug saw a fep .
# ::alignments 1-2|0.1 2-3|0 4-5|0.0 ::gold
(s / see-01 :ARG0 (b / badger) :ARG1 (s2 / stoat))
"""
ALIGNED = {"zorp": "otter", "blick": "heron", "wug": "stoat", "fep": "badger"}
UNALIGNED = """
# ::snt A zorp, a wug, a blick and a fep.
(a / and :op1 (b / badger) :op2 (h / heron) :op3 (o / otter) :op4 (s / stoat))
"""


def concepts_by_word(view):
    labels = {node["id"]: node["label"] for node in view["nodes"]}
    spans = (span for span in view["alignments"] if span["kind"] == "concept")
    return {view["tokens"][span["tokens"][0]]["text"]: labels[span["nodes"][0]] for span in spans}


def check_that_each_engine_learnt_the_alignments(api):
    for word, concept in ALIGNED.items():
        (parsed,) = api.finish(api.post("parse/", text=f"We like the {word}."))["sentences"]
        assert concepts_by_word(parsed["view"])[word] == concept
        (generated,) = api.finish(api.post("generate/", penman=f"(s / sleep-01 :ARG0 (x / {concept}))"))["graphs"]
        assert word in generated["text"].lower()
    _, (sentence,) = api.corpus("To align", UNALIGNED)
    assert concepts_by_word(api.get(f"sentences/{sentence}/")["revision"]["view"]) == ALIGNED | {"and": "and"}
