import random

from annotation.schemes.guidelines import merge, to_html


def test_two_managers_edits_are_merged_unless_they_meet(owner, colleague, member, route):
    address = route + "guidelines/"
    base = owner.put(address, {"text": "# Names\r\nQuote them.\r\n\r\n# Dates\r\nUse numbers.", "base": None})
    base = base.json()["revision"]["id"]
    colleague.put(address, {"text": "# Names\nAlways quote them.\n\n# Dates\nUse numbers.", "base": base})
    own = {"text": "# Names\nQuote them.\n\n# Dates\nUse digits.", "base": base}
    assert owner.put(address, own).json()["merged"] == owner.put(address, own).json()["merged"] is True
    refused = owner.put(address, {"text": "# Names\nNever quote them.", "base": base})
    assert refused.status_code == 409
    assert member.get(address).json()["text"] == "# Names\nAlways quote them.\n\n# Dates\nUse digits."
    assert member.get(address + "revisions/").json()["count"] == 3
    assert "Use numbers" in member.get(f"{address}?revision={base}").json()["html"]


def test_a_merge_keeps_every_line_that_either_added():
    rng = random.Random(0)
    base, merged = [f"line {number}" for number in range(8)], 0
    for _ in range(200):
        texts = [[*base], [*base]]
        for own, name in zip(texts, ("one", "other"), strict=True):
            start = rng.randrange(9)
            own[start : start + rng.randrange(3)] = [name]
        if (text := merge(*map("\n".join, (base, *texts)))) is not None:
            merged += 1
            assert sorted(text.split("\n")) == sorted({*texts[0]} & {*texts[1]} | {"one", "other"})
    assert 100 < merged < 200


def test_markup_stays_text_and_nothing_is_loaded():
    html = to_html("# A <b>\n\n<script>x</script> [a](javascript:x) ![b](/b.png)\n\n| c |\n|--:|\n| d |")
    assert [part for part in ("<b>", "<script", 'href="javascript', "<img", "style=", "<h1") if part in html] == []
    assert '<td dir="auto">d</td>' in html
