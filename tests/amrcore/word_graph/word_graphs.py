from hypothesis import strategies as st

from amrcore.english import tokenize
from amrcore.word_graph import Arc, Word, WordGraph

_TEXT = st.text(st.characters(categories=["L", "N", "P", "S"], exclude_characters="_|"), min_size=1, max_size=5)
LABELS = _TEXT | st.sampled_from(
    ["ARG1", "arg1", "nmod:poss", "CONJ.member", "_and_c", "part-of", "arc+x", "word", "top"]
)


@st.composite
def word_graphs(draw, frames=True):
    """At most one arc from a word to another, and a top."""
    forms = draw(st.lists(_TEXT | st.sampled_from(["#", "1", "w1", '"', "+", "(", "::id"]), min_size=1, max_size=6))
    words = tuple(Word(draw(_TEXT), draw(_TEXT), draw(_TEXT) if frames else "") for _ in forms)
    tokens = st.integers(0, len(forms) - 1)
    labels = draw(st.dictionaries(st.tuples(tokens, tokens), LABELS, max_size=8))
    arcs = tuple(Arc(*pair, label) for pair, label in labels.items())
    return WordGraph(tokenize(" ".join(forms), forms), words, arcs, tuple(draw(st.sets(tokens, min_size=1))), "dm")
