import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from amrcore.errors import InputError
from amrcore.scheme import (
    BUILT_IN_SCHEMES,
    Attribute,
    Definition,
    Roleset,
    load_scheme,
    read_definition,
    read_frame_file,
    write_definition,
)

BLOCKS = """
extends = "amr"
remove = [":polite", "sleep-01", "spaceship"]
entity-types = ["tower"]

[roles]
":size" = "how big"
"level#" = "the next storey"

[attributes]
finish = ["matt", "gloss"]
mode = ["optative"]

[reifications]
size = { concept = "have-size-91" }

[rolesets."pile_up.20"]
description = "heap"
arg1 = "the blocks"
height = "how high"
"""


def test_a_file_extends_a_file_that_extends_a_built_in_scheme(tmp_path):
    (tmp_path / "base").mkdir()
    (tmp_path / "base/blocks.toml").write_text(BLOCKS, encoding="utf-16")
    (tmp_path / "ours.toml").write_text('extends = "base/blocks.toml"\nremove = [":finish"]\n[roles]\nfinish = "any"')
    scheme = load_scheme(tmp_path / "ours.toml")
    assert (scheme.name, scheme.roles[":size"], scheme.roles[":finish"]) == ("ours", "how big", "any")
    assert list(scheme.attributes) == [":polarity", ":mode"]
    assert scheme.attributes[":mode"].values == ("imperative", "expressive", "interrogative", "optative")
    assert [scheme.has_role(role) for role in (":level12", ":level0", ":polite", ":height")] == [True, *[False] * 3]
    assert scheme.has_role(":height", "pile-up-20")
    assert scheme.frames["pile-up-20"] == {":ARG1": "the blocks", ":height": "how high"}
    assert list(scheme.frames["have-size-91"]) == [":ARG1", ":ARG2"]
    assert ("sleep-01" in scheme.frames, "want-01" in scheme.frames) == (False, True)
    assert ("spaceship" in scheme.entity_types, scheme.entity_types[-1]) == (False, "tower")


def test_a_circle_and_a_missing_or_empty_file_are_named(tmp_path):
    (tmp_path / "a.toml").write_text('extends = "b.toml"')
    with pytest.raises(InputError, match=r"a\.toml: The scheme b\.toml is neither amr nor umr"):
        load_scheme(tmp_path / "a.toml")
    (tmp_path / "b.toml").touch()
    with pytest.raises(InputError, match=r"b\.toml: The scheme file is empty"):
        load_scheme(tmp_path / "a.toml")
    (tmp_path / "b.toml").write_text('extends = "a.toml"')
    with pytest.raises(InputError, match="in a circle"):
        load_scheme(tmp_path / "a.toml")


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ('extends = "amr"\n[role]\nsize = ""', 2, "did you mean roles?"),
        ('[roles]\nhue = ""\n:size = "how big"', 3, "goes in quotes"),
        ("[roles]\nsize = “how big”", 2, "straight quotes"),
        ('[roles]\nhue = ""\nsize = 3', 3, "roles.size: This must be some text"),
        ('[roles]\n"subset-of" = ""', 2, "inverse of :subset"),
        ('[roles]\nsize = ""\n":size" = ""', 3, "given twice"),
        ('[rolesets.a-01]\nARG1 = ""\n[rolesets.b-01]\nARG1 = 1', 4, "rolesets.b-01.ARG1"),
        ('[rolesets.pile.01]\nARG1 = ""', 1, "write pile-01"),
        ('[attributes]\naspect = ["point state"]', 2, "must be one word"),
        ('[reifications]\nsize = { source = "ARG1" }', 2, "needs concept"),
        ('skipped-checks = ["cycles"]', 1, "did you mean cycle?"),
        ("a = " + "[" * 5000, None, "not"),
    ],
    ids=range(12),
)
def test_a_fault_is_named_with_its_line(text, line, message):
    with pytest.raises(InputError) as caught:
        read_definition(text, source="ours.toml")
    assert (caught.value.source, caught.value.line) == ("ours.toml", line)
    assert message in caught.value.message


@pytest.mark.parametrize("name", BUILT_IN_SCHEMES)
def test_a_built_in_scheme_is_written_and_read_whole(name):
    scheme = load_scheme(name)
    assert read_definition(write_definition(scheme.definition)) == scheme.definition
    assert all(scheme.has_role(row.role) for row in scheme.reifications)
    assert all(scheme.has_role(role.removesuffix("-of")) for role in scheme.definition.replaced_roles.values())


_names = st.text("abé跑’-_#*=[]'\\", min_size=1, max_size=5).map("x{}x".format)
_texts = st.text('a é"\\#=[', max_size=8).map(lambda text: " ".join(text.split()))
_roles = (_names | st.just("description")).map(":{}".format)
_definitions = st.builds(
    Definition,
    roles=st.dictionaries(_roles, _texts, max_size=3),
    entity_types=st.lists(_names, unique=True, max_size=3).map(tuple),
    attributes=st.dictionaries(_roles, st.builds(Attribute, st.tuples(_names), _texts, st.booleans()), max_size=2),
    rolesets=st.dictionaries(_names, st.builds(Roleset, st.dictionaries(_roles, _texts), _texts), max_size=2),
    remove=st.lists(_roles | _names, unique=True, max_size=2).map(tuple),
)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(_definitions)
def test_any_definition_survives_writing(definition):
    assert read_definition(write_definition(definition)) == definition


FRAMES = """<?xml version="1.0"?>
<!DOCTYPE frameset [<!ENTITY secret SYSTEM "secret.txt">]>
<frameset><predicate lemma="pile">
<!-- <roleset id="old.01"></roleset> -->
<roleset name='heap &amp; stack &secret;' id="pile_up.01"><roles>
  <role descr="a > b" f="PAG" n="0"/><role n="M" descr="where"/><role n="1" descr=""></role>
</roles><example></example></example></roleset>
<roleset name="no id"></roleset>
<roleset id="pile.02"><role n="1" descr="unclosed/></roleset>
<roleset id="pile.03"></roleset>
<roleset id="pile.04"><role n="0" descr="cut"/>"""


def test_a_frame_file_keeps_its_good_rolesets_and_names_the_others():
    items = list(read_frame_file(FRAMES, source="pile.xml"))
    assert items[0] == ("pile-up-01", Roleset({":ARG0": "a > b", ":ARG1": ""}, "heap & stack &secret;"))
    assert [item.line if isinstance(item, InputError) else item[0] for item in items[1:]] == [8, 9, "pile-03", 11]
    assert "no <roleset>" in str(*read_frame_file("<html></html>"))


def test_a_frame_file_of_the_chinese_propbank():
    text = '<verb><id> 跑 </id><frameset id="f2" edef="run"><role argnum="0" argrole="runner"/></frameset></verb>'
    data = f'<?xml version="1.0" encoding="GB2312"?>{text}'.encode("gb2312")
    assert list(read_frame_file(data)) == [("跑-02", Roleset({":ARG0": "runner"}, "run"))]


def test_propbanks_own_file_is_read_although_it_is_not_well_formed(open_data):
    text = (open_data / "lexicon/AMR-UMR-91-rolesets.xml").read_text(encoding="utf-8")
    rolesets = dict(read_frame_file(text))
    assert len(rolesets) == text.count("<roleset ") == 100
    assert (len(rolesets["publication-91"].roles), list(rolesets["weather-91"].roles)) == (12, [":ARG1", ":ARG2"])
