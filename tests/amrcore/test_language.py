import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from amrcore.errors import InputError
from amrcore.language import checked_language, is_other_than_english, split_sentences, tokenize


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Im E-Mail-Text stand 3,5 %.", "Im E-Mail-Text stand 3,5 % ."),
        ("Ałk’idą́ą́’ díí bikáa’gi ’ádahóót’įįd.", "Ałk’idą́ą́’ díí bikáa’gi ’ádahóót’įįd ."),
        ("Nih'ii3ei'neet, 3ii'oku'.", "Nih'ii3ei'neet , 3ii'oku' ."),
        ("هل نامَت القطة؟", "هل نامَت القطة ؟"),
        ("می\u200cخواهم بروم", "می\u200cخواهم بروم"),
        ("我在2024年买了iPhone。", "我 在 2024 年 买 了 iPhone 。"),
        ("世界 新闻 周报 是 小报 。", "世界 新闻 周报 是 小报 。"),
        ("コーヒーを飲む", "コーヒー を 飲 む"),
        ("แมวกินข้าว ที่บ้าน", "แ ม ว กิ น ข้ า ว ที่ บ้ า น"),
        ("बिल्ली सो रही है।", "बिल्ली सो रही है ।"),
    ],
)
def test_tokens(text, words):
    assert " ".join(tokenize(text, "und").words) == words


@pytest.mark.parametrize(
    "sentences",
    [
        ["Er kam am 3. Mai, z. B. mit Dr. Roth.", "„Wirklich?“, fragte sie.", "Ja."],
        ["他说：“好。”", "“你呢？”", "我不去！"],
        ["هل نامت القطة؟", "نعم.", "نامت."],
        ["वह सो रही है।", "मैं जाग रहा हूँ।"],
        ["Llegó en 1998.", "¿Por qué?"],
    ],
)
def test_sentences(sentences):
    assert split_sentences(("" if "。" in sentences[0] else " ").join(sentences), "und") == sentences


def test_wrapped_lines_are_joined_as_the_script_would():
    assert (split_sentences("猫在\n睡觉。", "zh"), split_sentences("Sie\n schläft.", "de")) == (
        ["猫在睡觉。"],
        ["Sie schläft."],
    )


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.text("aZ 3.。！'’“-\n猫カーกิن\u0301…", max_size=30))
def test_no_character_is_lost(text):
    sentence = tokenize(text, "und")
    assert all(text[token.start : token.end] == token.text for token in sentence.tokens)
    assert all(word.split() == [word] for word in sentence.words)
    assert "".join(sentence.words) == "".join("".join(split_sentences(text, "und")).split()) == "".join(text.split())


@pytest.mark.parametrize("tag", ["", "German", "e", "en US", "de-" + "x" * 40])
def test_a_name_is_not_a_tag(tag):
    with pytest.raises(InputError, match="not a language's code"):
        checked_language(tag)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Die Katze schläft auf dem Sofa, und der Hund wartet draußen vor der Tür auf sein Futter.", True),
        ("Le chat dort sur le canapé pendant que le chien attend son repas devant la porte.", True),
        ("نامت القطة.", True),
        ("Sorafenib inhibits BRAF, MEK1 and ERK2 phosphorylation in HCT116, SW480, A375, Colo205 xenografts.", False),
        ("set alarm seven am tomorrow play jazz music turn off kitchen lights order pizza now", False),
        (" ".join(f"Play Zo{letter}ku." for letter in "bcdfghjklmnp"), False),
        ("1 2 3", False),
    ],
)
def test_telling_english(text, expected):
    assert is_other_than_english([text]) is expected
