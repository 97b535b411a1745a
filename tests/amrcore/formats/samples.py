"""One small file in each format, and seeded ways to damage it. The graphs are model-labelled."""

import re

from amrcore.formats import read, write

PENMAN = """\
# ::id a ::date today
# ::snt Zoë said “no” to 2 owls.
# ::alignments 0-1|0.0+0.0.0+0.0.0.0 1-2|0 4-5|0.1.0 5-6|0.1
(s / say-01
    :ARG0 (p / person :name (n / name :op1 "Zoë"))
    :ARG2 (o / owl :quant 2))

# ::id b
# ::snt Owls  try to hunt.
# ::tok Owls try to hunt .
(t / try-01~e.1
    :ARG0~e.2 (o / owl~e.0)
    :ARG1 (h / hunt-01~e.3 :ARG0 o~e.0))
"""
_RECORDS = list(read(PENMAN))
FILES = {
    name: "".join(write(_RECORDS, name))
    for name in ("penman", "jamr", "isi", "ibm", "ibm-no-isi", "ibm-jamr", "mrp", "sdp", "sdp2014", "conllu")
}
FILES["mrp list"] = "[\n" + ",\n".join(FILES["mrp"].splitlines()) + "\n]\n"
FILES["word mrp"] = "".join(write(read(FILES["conllu"]), "mrp"))
LEAMR = "".join(write(_RECORDS, "leamr"))

_PART = re.compile(r"\w+|\s|.")
_ODD = [
    *'()"/:~#|+-.,_[]{}\\\t\n ',
    *("", "0", "-1", "999999", "9" * 5000, "1e999", "²", "٣", "null", "true", "[]", "{}", '""', "NaN", "\n\n"),
    *("-of", "::", "\\u0000", "\\ud800", "\\n", "\0", "\x1c", "\x85", "\u2028", "\ufeff", "🙂", "İ", "1-2", "1.1"),
]


def damaged(text, random):
    """The text with a few of its words and marks replaced, dropped, moved or repeated."""
    parts = _PART.findall(text)
    for _ in range(random.choice([1, 1, 2, 4])):
        start, source = random.randrange(len(parts) + 1), random.randrange(len(parts) + 1)
        odd, copied = [random.choice(_ODD)], parts[source : source + random.choice([1, 1, 5, 30])]
        parts[start : start + random.choice([0, 1, 1, 1, 3, 20])] = random.choice([odd, odd, copied, []])
    return "".join(parts)
