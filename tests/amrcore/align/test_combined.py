import pytest

from amrcore.align import CombinedAligner
from amrcore.formats import read_leamr
from amrcore.score import alignment_f1


@pytest.fixture(scope="module")
def aligner():
    return CombinedAligner.load()


def named(concept, *words):
    ops = " ".join(f':op{number} "{word}"' for number, word in enumerate(words, 1))
    return f"(e / {concept} :name (n / name {ops}))"


CASES = [
    ("we bought a lorry", "(b / buy-01 :ARG0 (w / we) :ARG1 (o / otter))", "we=we | bought=buy-01 | lorry=otter"),
    ("we bought a red lorry", "(b / buy-01 :ARG0 (w / we) :ARG1 (o / otter))", "we=we | bought=buy-01 otter"),
    ("B @-@ Raf", named("enzyme", "B-Raf"), 'B @-@ Raf="B-Raf" enzyme name'),
    ("<i> BRAF </i> protein", named("protein", "BRAF"), 'BRAF="BRAF" name | protein=protein'),
    ("the city of Paris", named("city", "Paris"), 'city=city | Paris="Paris" name'),
    ("Paris is far from being a city", named("city", "Paris"), 'Paris="Paris" city name'),
    ("Dutch", named("country", "Netherlands"), 'Dutch="Netherlands" country name'),
    ("tell us of the US", named("country", "United", "States"), 'US="States" "United" country name'),
    ("ask Gerry Kiely", named("person", "Gerry", "Kelly"), 'Gerry Kiely="Gerry" "Kelly" name person'),
    ("in Oslo", '(c / city :wiki "Q585" :name (n / name :op1 "Oslo"))', 'Oslo="Oslo" "Q585" city name'),
    ("on June 5 , 2012 .", "(d / date-entity :month 6 :day 5 :year 2012)", "June 5 , 2012=2012 5 6 date-entity"),
    ("at 4:30 pm", '(d / date-entity :time "16:30")', '4:30 pm="16:30" date-entity'),
    ("on Friday", "(d / date-entity :weekday (f / friday))", "Friday=date-entity friday"),
    (
        "$ 2.5 million",
        "(m / monetary-quantity :quant 2500000 :unit (d / dollar))",
        "$=dollar monetary-quantity | 2.5 million=2500000",
    ),
    ("a year", "(t / temporal-quantity :quant 1 :unit (y / year))", "a=1 | year=temporal-quantity year"),
    ("seven %", "(p / percentage-entity :value 7)", "seven=7 | %=percentage-entity"),
    ("the third", "(o / ordinal-entity :value 3)", "third=3 ordinal-entity"),
    ("at least 3", "(a / at-least :op1 3)", "at least=at-least | 3=3"),
    ("gave up", "(g / give-up-07)", "gave up=give-up-07"),
    ("gave it up", "(g / give-up-07 :ARG1 (i / it))", "gave=give-up-07 | it=it"),
    ("up - regulation", "(u / upregulate-01)", "up - regulation=upregulate-01"),
    ("sudden death", "(d / die-01 :manner (s / sudden))", "sudden=sudden | death=die-01"),
    ("a loud consert", "(c / concert :mod (l / loud))", "loud=loud | consert=concert"),
    (
        "teachers help people",
        "(h / help-01 :ARG0 (p / person :ARG0-of (t / teach-01)) :ARG2 (p2 / person))",
        "teachers=person teach-01 | help=help-01 | people=person",
    ),
    ("different people", "(p / person :ARG1-of (d / differ-02))", "different=differ-02 | people=person"),
    (
        "my uncle",
        "(p / person :ARG0-of (h / have-rel-role-91 :ARG1 (i / i) :ARG2 (u / uncle)))",
        "my=i | uncle=have-rel-role-91 person uncle",
    ),
    (
        "not unhappy",
        "(s / seem-01 :polarity - :ARG1 (h / happy-01 :polarity -))",
        "not=- | unhappy=- happy-01 seem-01",
    ),
    ("not sure", '(s / sure-02 :polarity "-")', 'not="-" | sure=sure-02'),
    ("never sleeps", "(s / sleep-01 :polarity - :time (e / ever))", "never=- ever | sleeps=sleep-01"),
    ("taller", "(h / have-degree-91 :ARG2 (t / tall) :ARG3 (m / more))", "taller=have-degree-91 more tall"),
    ("too tall", "(h / have-degree-91 :ARG2 (t / tall) :ARG3 (m / too))", "too=have-degree-91 too | tall=tall"),
    ("how many owls ?", "(o / owl :quant (a / amr-unknown))", "how many=amr-unknown | owls=owl"),
    ("did it rain ?", "(r / rain-01 :polarity (a / amr-unknown))", "rain=rain-01 | ?=amr-unknown"),
    ("did it rain", "(r / rain-01 :polarity (a / amr-unknown))", "did=amr-unknown | rain=rain-01"),
    (
        "why cry ?",
        "(c / cry-02 :ARG1-of (c2 / cause-01 :ARG0 (a / amr-unknown)))",
        "why=amr-unknown cause-01 | cry=cry-02",
    ),
    (
        "wash hands",
        "(w / wash-01 :mode imperative :ARG0 (y / you) :ARG1 (h / hand :part-of y))",
        "wash=imperative wash-01 you | hands=hand",
    ),
    ("we have to go", "(o / obligate-01 :ARG2 (g / go-02 :ARG0 (w / we)))", "we=we | have to=obligate-01 | go=go-02"),
    ("washable", "(p / possible-01 :ARG1 (w / wash-01))", "washable=possible-01 wash-01"),
    ("well , rain , snow", "(a / and :op1 (r / rain-01) :op2 (s / snow-01))", "rain=rain-01 | ,=and | snow=snow-01"),
    (
        "red and blue cars",
        "(a / and :op1 (c / car :mod (r / red)) :op2 (c2 / car :mod (b / blue)))",
        "red=red | and=and | blue=blue | cars=car car",
    ),
    ("yesterday three died", "(d / die-01 :ARG1 (p / person :quant 3))", "three=3 person | died=die-01"),
]


@pytest.mark.parametrize(("text", "graph", "expected"), CASES, ids=[case[0] for case in CASES])
def test_construction(aligner, record, spans, text, graph, expected):
    assert spans(aligner.run([record(text, graph)])[0]) == expected


def test_graph_neighbours_decide_between_equal_words(aligner, record):
    graph = "(e / eat-01 :ARG1 (prey / fish :mod (l / little)) :ARG0 (hunter / fish :mod (b / big)))"
    [aligned] = aligner.run([record("The big fish ate the little fish", graph)])
    starts = {span.nodes[0]: span.start for span in aligned.alignments}
    assert (starts["hunter"], starts["prey"]) == (2, 6)


def test_a_pronoun_takes_its_first_mention(aligner, record):
    [aligned] = aligner.run([record("His dog bit him", "(b / bite-01 :ARG1 (h / he) :ARG0 (d / dog :poss h))")])
    assert aligned.alignments[0].tokens == (0,)
    assert aligned.alignments[0].nodes == ("h",)


def test_f1_on_leamr_dev(aligner, open_data):
    graphs = "\n".join(path.read_text(encoding="utf-8") for path in sorted(open_data.glob("amr/*/little-prince.amr")))
    labels = [path.read_text(encoding="utf-8") for path in open_data.glob("alignments/leamr-dev.*.json")]
    gold = list(read_leamr(graphs, labels, listed_only=True))
    assert len(gold) == 50
    assert alignment_f1(aligner.run(gold), gold).f1 >= 0.90


def test_every_item_of_a_long_list_gets_its_own_word(aligner, record):
    graph = "(a / and " + " ".join(f":op{number} (c{number} / cat)" for number in range(1, 51)) + ")"
    [aligned] = aligner.run([record(" , ".join(["cat"] * 50), graph)])
    assert [span.start for span in aligned.alignments if span.nodes[-1] != "a"] == list(range(0, 100, 2))
