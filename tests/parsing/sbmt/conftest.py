from itertools import product

import pytest

from amrcore.align import CombinedAligner
from amrcore.engine import Training
from amrcore.formats import read
from parsing.sbmt import SbmtParser

# WordNet's format, with invented offsets and counts.
WORDNET = {
    "index.noun": """  1 A licence line is indented.
animal n 1 0 1 0 00000010
artifact n 1 0 1 0 00000020
cat n 1 1 @ 1 1 00000011
computer n 2 1 @ 2 1 00000021 00000031
dog n 1 1 @ 1 1 00000012
owl n 1 1 @ 1 0 00000013
person n 1 0 1 0 00000030
soldier n 1 1 @ 1 1 00000032
worker n 1 1 @ 1 1 00000033
""",
    "data.noun": """00000010 03 n 01 animal 0 000 | a creature
00000011 05 n 01 cat 0 001 @ 00000010 n 0000 | a pet
00000012 05 n 01 dog 0 001 @ 00000010 n 0000 | a pet
00000013 05 n 01 owl 0 001 @ 00000010 n 0000 | a bird
00000020 03 n 01 artifact 0 000 | a made thing
00000021 06 n 01 computer 0 001 @ 00000020 n 0000 | a machine
00000030 03 n 01 person 0 000 | a human
00000031 18 n 01 computer 1 001 @ 00000030 n 0000 | one who reckons
00000032 18 n 01 soldier 0 001 @ 00000033 n 0000 | one who serves
00000033 18 n 01 worker 0 001 @ 00000030 n 0000 | one who works
""",
    "index.verb": "chase v 1 0 1 0 00000040\ndog v 1 0 1 0 00000040\nsee v 1 0 1 0 00000041\n",
    "data.verb": "00000040 38 v 02 chase 0 dog 0 000 | go after\n00000041 39 v 01 see 0 000 | perceive\n",
    "index.adj": "small a 1 0 1 0 00000050\n",
    "data.adj": "00000050 00 a 01 small 0 000 | not large\n",
    "index.adv": "",
    "data.adv": "",
    "cntlist.rev": "computer%1:06:00:: 1 6\n",
}


@pytest.fixture(scope="package", autouse=True)
def wordnet(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wordnet")
    for name, text in WORDNET.items():
        (folder / name).write_text(text)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("WNSEARCHDIR", str(folder))
        yield folder


@pytest.fixture(scope="package")
def aligned():
    aligner = CombinedAligner.load()
    return lambda sentence, graph: aligner.run(read(f"# ::snt {sentence}\n{graph}"))[0]


@pytest.fixture(scope="package")
def corpus(aligned):
    """Model-labelled sentences."""
    records = []
    for one, verb, other in product(("cat", "dog", "soldier"), ("chase", "see"), ("cat", "dog", "worker")):
        graph = f"(v / {verb}-01 :ARG0 (a / {one}) :ARG1 (b / {other}"
        if one != other:
            records += [
                aligned(f"The {one} {verb}s the {other} .", f"{graph}))"),
                aligned(f"The {one} does not {verb} a small {other} .", f"{graph} :mod (s / small)) :polarity -)"),
                aligned(f"The {one} wants to {verb} the {other} .", f"(w / want-01 :ARG1 {graph})) :ARG0 a)"),
            ]
    return records


@pytest.fixture(scope="package")
def small(corpus, wordnet):
    return SbmtParser.train(Training(examples=corpus))


@pytest.fixture(scope="package")
def shipped():
    return SbmtParser.load()
