"""The numbers of a sentence, read in their context: the ``m`` of ``$40m`` is a million, and that of ``40m`` is not."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise

from amrcore._text.escapes import unescape
from amrcore.english import read_date, read_number, read_ordinal, tag
from amrcore.graph import quote, unquote
from amrcore.sentence import Sentence

_LONGEST_NUMBER = 16
_SCALE_WORDS = frozenset("hundred thousand lakh million crore billion trillion".split())
_SCALE_LETTERS = {"k": "thousand", "m": "million", "mm": "million", "mn": "million", "mil": "million"}
_SCALE_LETTERS |= {"b": "billion", "bn": "billion", "t": "trillion", "tn": "trillion", "trn": "trillion"}
_CURRENCY = re.compile(
    r"[a-z]{0,2}\$|[€£¥₹₩₽]|usd|eur|gbp|jpy|chf|cad|aud|inr|cny|rs\.?|yen|yuan|"
    r"(dollar|euro|pound|rupee|franc|peso|ruble|rouble|buck)s?"
)
_LABELS = frozenset("figure fig fig. table room page chapter section article flight route line no. number #".split())
# After "100m" these are measured in metres, not counted in millions.
_MEASURED = re.compile(
    r"(race|sprint|hurdle|relay|heat|final|run|lap|length|wave|cliff|wall|tower|radiu|toward)s|\w+(ss|wards)"
)
_DIGITS = r"\d[\d,]*(?:\.\d+)?"
_WITH_LETTERS = re.compile(rf"(?:(usd|eur|gbp|rs|x))?({_DIGITS})([a-zµμ]*)", re.ASCII)
_POWER = re.compile(r"\d+(\.\d+)?e\d\d?", re.ASCII)
_COMPOUND = re.compile(r"\d+(?:[.:/]\d+)+", re.ASCII)
_CODE = re.compile(r"\d+(?:-\d+){2,}|\d{3}-\d{4}", re.ASCII)
_LAKHS = re.compile(r"\d\d?(?:,\d\d)+,\d{3}", re.ASCII)
_DECIMAL_COMMA = re.compile(r"(\d{1,3}(?:\.\d{3})*),(\d\d?)", re.ASCII)
_NUMBER = re.compile(r"[-+]?(?:\d{1,99}(?:\.\d{0,99})?|\.\d{1,99})(?:e[-+]?\d\d?)?|\d{1,9}/[1-9]\d{0,8}", re.ASCII)
_NOT_COUNTING = frozenset("no the this that which any each every some a another".split())

_IMPLIED = {
    "1": """a an one per each every single once another next last past previous following first initial only annual
        annually yearly quarterly monthly weekly daily nightly hourly second minute hour day night week month year
        decade century fortnight whole mono / qd bid tid qid""",
    "2": "twice both double doubled doubles doubling couple pair duo twin twofold other fortnight next bid dual",
    "3": "thrice triple tripled triples tripling treble trebled trio threefold quarterly tid",
    "4": "quadruple quadrupled fourfold qid",
    "5": "fivefold",
    "10": "tens tenfold decade",
    "12": "dozens",
    "100": "hundreds hundredfold century",
    "1000": "thousands",
    "1000000": "millions",
    "1000000000": "billions",
    "1000000000000": "trillions",
    **{
        str(10 * tens + unit): decade
        for tens, decade in enumerate(
            "twenties thirties forties fifties sixties seventies eighties nineties".split(), 2
        )
        for unit in (0, 9)
    },
    "0.5": "halve halved halves halving halfway",
    "0.25": "quarter",
    "0": "no none nil",
    "-1": "last latest final lastly",
}
_IMPLIED_BY = {
    word: {v for v, own in _IMPLIED.items() if word in own.split()} for word in " ".join(_IMPLIED.values()).split()
}


@dataclass(frozen=True, slots=True)
class Numeral:
    """Tokens ``start:end`` and the constants that they may stand for, likeliest first.

    One that is not ``required``, such as the pronoun *one*, may be no number at all.
    ``suffix`` is what is written on to its digits and is no scale, as in ``5mcg``.
    """

    start: int
    end: int
    values: tuple[str, ...]
    ordinal: bool = False
    required: bool = True
    suffix: str = ""

    def admits(self, label: str) -> bool:
        """Tell whether a constant is one of its values, however it is written."""
        return any(same_value(label, value) for value in self.values)


def value_of(label: str) -> Fraction | None:
    """The number that a constant is, in quotes or not.

    >>> value_of("2.50"), value_of('"3/4"'), value_of("dog")
    (Fraction(5, 2), Fraction(3, 4), None)
    """
    text = unquote(label)
    return Fraction(text) if _NUMBER.fullmatch(text) else None


def same_value(first: str, second: str) -> bool:
    """Tell whether two constants say the same. A fraction may be rounded to two or more decimals."""
    one, other = value_of(first), value_of(second)
    if one is None or other is None:
        return unquote(first).lower() == unquote(second).lower()
    places = len(first.partition(".")[2])
    return one == other or ("/" in second and places > 1 and abs(one - other) < Fraction(1, 10**places))


def implied_values(word: str) -> set[str]:
    """The numbers that a word stands for without being one.

    >>> implied_values("Twice")
    {'2'}
    """
    lowered = unescape(word).lower()
    return _IMPLIED_BY.get(lowered, set()) | set(re.findall(r"\d+(?:\.\d+)?", lowered, re.ASCII))


@lru_cache(maxsize=64)
def find_numerals(sentence: Sentence) -> tuple[Numeral, ...]:
    """Each number of a sentence, as long as it can be read, in order and without overlaps.

    >>> from amrcore.english import tokenize
    >>> [numeral.values[0] for numeral in find_numerals(tokenize("$3.2M, 12 500 euros, 2 to 3 million and 120/80"))]
    ['3200000', '12500', '2000000', '3000000', '"120/80"']
    """
    reader = _Reader(sentence)
    found: list[Numeral] = []
    for start, word in enumerate(reader.words):
        if _may_begin(word) and not (found and start < found[-1].end) and (numeral := reader.at(start)):
            found.append(numeral)
    return (*(reader.in_range(first, second) for first, second in pairwise(found)), *found[-1:])


@lru_cache(maxsize=20_000)
def _may_begin(word: str) -> bool:
    if word in ("minus", "negative", "quarter"):
        return True
    if word.startswith("<"):
        return False
    return any(map(str.isnumeric, word)) or bool(read_number([word]) or read_ordinal([word]))


class _Reader:
    """Reads the numeral that begins at a token."""

    def __init__(self, sentence: Sentence) -> None:
        self._sentence = sentence
        self.words = [unescape(word).lower().replace("–", "-") for word in sentence.words]

    def at(self, start: int) -> Numeral | None:
        numeral = self._grouped(start) or self._spoken_year(start) or self._plain(start) or self._with_letters(start)
        return self._scaled(numeral) if numeral else None

    def in_range(self, first: Numeral, second: Numeral) -> Numeral:
        """The 2 of ``2 to 3 million`` is two million."""
        link = [word for word in self.words[first.end : second.start] if not _CURRENCY.fullmatch(word)]
        is_range = link in (["to"], ["-"], ["or"]) or (link == ["and"] and "between" in self._before(first.start, 2))
        low, high = value_of(first.values[0]), value_of(second.values[0])
        written = value_of(read_number([_without_letters(self.words[second.start])]) or "")
        if not is_range or first.ordinal or not (low and high and written) or not 0 < low < written < high:
            return first
        scale = high / written
        scaled = read_number([first.values[0], word]) if (word := _SCALE_OF.get(scale)) else None
        return replace(first, values=(scaled,), required=True) if scaled else first

    def _word(self, index: int) -> str:
        return self.words[index] if 0 <= index < len(self.words) else ""

    def _before(self, index: int, count: int) -> Sequence[str]:
        return self.words[max(0, index - count) : index]

    def _touches(self, index: int) -> bool:
        tokens = self._sentence.tokens
        return 0 < index < len(tokens) and tokens[index - 1].end == tokens[index].start

    def _runs(self, start: int) -> Iterator[tuple[int, str]]:
        """The ends and texts of the runs of tokens that have no space in them, longest first."""
        end = start + 1
        while self._touches(end) and end < start + _LONGEST_NUMBER:
            end += 1
        return ((last, "".join(self.words[start:last])) for last in range(end, start + 1, -1))

    def _grouped(self, start: int) -> Numeral | None:
        """Digits that the tokeniser cuts apart: ``555-0199``, ``1,00,000``, ``1,5 kg`` and ``12 500``."""
        for end, text in self._runs(start):
            if _CODE.fullmatch(text) and not read_date([text]) and (text.count("-") > 1 or text[-2:] != "00"):
                return Numeral(start, end, (quote(text),))
            if _LAKHS.fullmatch(text):
                return Numeral(start, end, (text.replace(",", ""),))
            is_measured = self._word(end).isalpha() or self._word(end) in ("%", "€") or self._is_money(start, end)
            if (
                (comma := _DECIMAL_COMMA.fullmatch(text))
                and is_measured
                and self._word(start - 1) not in (",", *_LABELS)
            ):
                return self._with_scale_word(start, end, f"{comma[1].replace('.', '')}.{comma[2]}")
        before = self._word(start - 1)
        if not re.fullmatch(r"-?[1-9]\d{0,2}", self.words[start], re.ASCII) or before in _LABELS:
            return None
        end = start + 1
        while self._word(end - 1)[-1].isdecimal() and re.fullmatch(r"\d{3}(\.\d+)?", self._word(end), re.ASCII):
            end += 1
            if "." in self.words[end - 1]:
                break
        if end == start + 1 or self._word(end)[:1].isdecimal() or (before.isalpha() and read_date([before, "1"])):
            return None
        digits = "".join(self.words[start:end])
        if "." not in digits and self._word(end) == "," and self._touches(end + 1) and self._word(end + 1).isdecimal():
            digits, end = f"{digits}.{self.words[end + 1]}", end + 2
        return self._with_scale_word(start, end, digits)

    def _with_scale_word(self, start: int, end: int, digits: str) -> Numeral:
        scaled = read_number([digits, self._word(end)]) if self._word(end) in _SCALE_WORDS else None
        return Numeral(start, end + bool(scaled), (scaled or digits,))

    def _spoken_year(self, start: int) -> Numeral | None:
        """*Nineteen ninety-eight*, *twenty twelve*."""
        if self.words[start] not in ("eighteen", "nineteen", "twenty") or not self._word(start + 1).isalpha():
            return None
        rest = self._plain(start + 1)
        if rest is None or rest.ordinal or not re.fullmatch(r"[1-9]\d", rest.values[0]) or self._word(rest.end) == "-":
            return None
        return Numeral(start, rest.end, (f"{read_number([self.words[start]])}{rest.values[0]}",))

    def _plain(self, start: int) -> Numeral | None:
        last = start + 1
        while last < start + _LONGEST_NUMBER and _may_continue(self._word(last)):
            last += 1
        for end in range(last, start, -1):
            words = self.words[start:end]
            if len(words) > 1 and self._is_two_numbers(start, end):
                continue
            if number := read_number(words):
                return self._number(start, end, number)
            if (ordinal := read_ordinal(words)) and (words[-1] != "second" or len(words) != 2):
                share = (f'"1/{ordinal}"',) if self._word(start - 1) == "a" and words[0].isalpha() else ()
                required = words[0] not in ("first", "second")
                return Numeral(start, end, (ordinal, *share), ordinal=True, required=required)
        return None

    def _is_two_numbers(self, start: int, end: int) -> bool:
        words = self.words[start:end]
        if self._word(end) in _SCALE_WORDS and self._word(end) in words:
            return True  # two hundred and three | hundred
        if "," in words and words[words.index(",") - 1] == "hundred":
            return True
        return "and" in words and self._word(start - 1) == "between" and "and" not in self.words[end:]

    def _number(self, start: int, end: int, number: str) -> Numeral:
        word = self.words[start] if end == start + 1 else ""
        if "/" in word or "/" in number:
            written = quote(word if "/" in word else number)
            return Numeral(start, end, (written,))
        if re.fullmatch(r"0\d+", word):
            return Numeral(start, end, (quote(word),))
        if word == "one":
            return Numeral(start, end, (number,), required=self._counts_a_noun(start))
        return Numeral(start, end, (number,), required=word not in ("half", "zero"))

    def _counts_a_noun(self, index: int) -> bool:
        if self._word(index - 1) in _NOT_COUNTING or self._word(index + 1) in ("another", "day", "night", "of", ""):
            return False
        return tag(self._sentence.words)[index + 1].startswith(("NN", "JJ"))

    def _with_letters(self, start: int) -> Numeral | None:
        """One token that is no plain number: ``120/80``, ``3.2M``, ``5mcg``."""
        word, written = self.words[start], quote(self._sentence.words[start])
        if _COMPOUND.fullmatch(word) or (word[0].isdecimal() and read_date([word])):
            return Numeral(start, start + 1, (written,))
        if _POWER.fullmatch(word):
            return Numeral(start, start + 1, (str(int(Fraction(word))), written))
        if not (parts := _WITH_LETTERS.fullmatch(word)) or not (number := read_number([parts[2]])):
            return None
        return Numeral(start, start + 1, (number, written), suffix=parts[3] or parts[1] or "")

    def _is_money(self, start: int, end: int) -> bool:
        return any(_CURRENCY.fullmatch(self._word(index)) for index in (start - 1, end))

    def _scaled(self, numeral: Numeral) -> Numeral:
        """A letter after the digits is a scale for money, and may be one before a plural or as a capital."""
        if not self.words[numeral.end - 1][-1].isdecimal() and not numeral.suffix:
            return numeral
        end = numeral.end + (not numeral.suffix)
        letter = numeral.suffix or self._word(numeral.end)
        scaled = read_number([numeral.values[0], _SCALE_LETTERS[letter]]) if letter in _SCALE_LETTERS else None
        if not scaled or (not numeral.suffix and self._word(end) == "-" and self._touches(end + 1)):
            return numeral
        following = self._word(end)
        is_plural = following == "people" or (following.endswith("s") and len(following) > 3)
        is_plural = is_plural and not _MEASURED.fullmatch(following)
        is_attached = bool(numeral.suffix) or self._touches(numeral.end)
        is_count = is_attached and is_plural and letter in ("m", "k", "b")
        if self._is_money(numeral.start, end) or is_count:
            return Numeral(numeral.start, end, (scaled,))
        if numeral.suffix in ("m", "k"):
            return Numeral(numeral.start, end, (scaled, *numeral.values))
        return numeral


_SCALE_OF = {Fraction(read_number([word]) or 0): word for word in _SCALE_WORDS}


def _without_letters(word: str) -> str:
    return parts[2] if (parts := _WITH_LETTERS.fullmatch(word)) else word


@lru_cache(maxsize=20_000)
def _may_continue(word: str) -> bool:
    joining = ("and", "a", "of", "-", ",", "point", "halves", "quarters", "st", "nd", "rd", "th", "k", "mn", "bn")
    return word in (*joining, "mln", "bln") or _may_begin(word) or bool(read_ordinal([word.removesuffix("s")]))
