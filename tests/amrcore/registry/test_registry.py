from dataclasses import replace

import pytest

from amrcore.errors import AmrError, InputError, ModelError
from amrcore.registry import EngineSpec, Registry, file_specs, plugin_specs

RULES = EngineSpec("align", "rules", "", "amrcore.align:RuleAligner")
URL = 'url = "http://127.0.0.1:9000/parse"'
GOOD = f"[parse.good]\n{URL}\n"


@pytest.fixture
def from_file(tmp_path):
    def from_file(text, encoding="utf-8"):
        (tmp_path / "engines.toml").write_bytes(text.encode(encoding))
        return Registry([RULES, *file_specs(tmp_path / "engines.toml")])

    return from_file


def test_a_table_is_a_spec(from_file):
    text = f'[generate."m-4.1"]\r\n{URL}\r\nprotocol = "openai"\r\nmodel = "m"\r\nlanguages = ["zh-Hans"]\r\n'
    spec = from_file(text, "utf-8-sig").find("generate")
    assert (spec.name, spec.summary, spec.remote, spec.trainable) == ("m-4.1", "The language model m", True, False)
    assert (spec.knows("ZH"), spec.knows("en"), replace(spec, languages=["*"]).knows("nv")) == (True, False, True)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("timeout = 3", "needs a url"),
        ('url = "127.0.0.1:9000"', "starts with http"),
        ('url = "http://127.0.0.1:port/"', "starts with http"),
        ('url = "http://me:hush@127.0.0.1/"', "no user or password"),
        (f'{URL}\nkey = "hush"', "no setting 'key': choose from url, protocol, model, key_variable"),
        (f'{URL}\nkey_variable = "sk-hush"', "not the key itself"),
        (f'{URL}\nprotocol = "grpc"', "one of amrweb, openai"),
        (f'{URL}\nprotocol = "openai"', "needs a model"),
        (f'{URL}\ntimeout = "3"', "timeout must be a number"),
        (f"{URL}\nbatch = 0", "batch must be a whole number from 1"),
        (f'{URL}\nlanguages = "en"', "must be a list"),
        (f'{URL}\nlanguages = ["English"]', "must list tags"),
        (f"{URL}\noptions = 3", "options must be a table"),
        (f"[parse.bad.1]\n{URL}", 'in quotes: \\[parse."bad.1"\\]'),
    ],
)
def test_a_faulty_table_leaves_the_others(from_file, table, message):
    registry = from_file(f"[parse.bad]\n{table}\n{GOOD}")
    assert [spec.name for spec in registry.specs()] == ["rules", "good"]
    with pytest.raises(ModelError, match=f"The bad engine was left out. In .*engines.toml: .*{message}") as caught:
        registry.find("parse", "bad")
    assert "hush" not in str(caught.value)


@pytest.mark.parametrize(
    ("text", "encoding", "message"),
    [
        ("[parse.a]\nurl = http", "utf-8", "line 2, column 7"),
        (GOOD, "utf-16", "Save it as UTF-8"),
        (f"[parser.a]\n{URL}", "utf-8", "'parser' is no task"),
        (f"[parse]\n{URL}", "utf-8", "[parse.NAME]"),
        (f'[parse."a b"]\n{URL}', "utf-8", "cannot name an engine"),
    ],
)
def test_a_faulty_file_leaves_our_engines(from_file, text, encoding, message):
    registry = from_file(text, encoding)
    assert registry.specs() == [RULES]
    assert message in str(*registry.problems)


def test_a_missing_file_is_named(tmp_path):
    assert "none.toml: The file of engines cannot be read" in str(*file_specs(tmp_path / "none.toml"))


def test_a_name_is_never_taken_over():
    registry = Registry([RULES, RULES, replace(RULES, location="other:Aligner")])
    assert registry.specs() == [RULES]
    assert "called rules already" in str(*registry.problems)
    with pytest.raises(AmrError, match="no engine 'em' to align: choose from rules"):
        registry.find("align", "em")


def test_plugins(tmp_path, monkeypatch):
    info = tmp_path / "owls-1.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: owls\nVersion: 1\n")
    points = "a = owl_exit:SPEC\nb = owl_specs:SPECS\nc = amrcore.align:CombinedAligner\nd = os:sep\ne = owl_none:X"
    (info / "entry_points.txt").write_text(f"[amrweb.engines]\n{points}\n")
    (tmp_path / "owl_exit.py").write_text("raise SystemExit('No GPU')")
    (tmp_path / "owl_specs.py").write_text(
        "from amrcore.registry import EngineSpec\nSPECS = [EngineSpec('parse', 'owl', '', 'owl_exit:Parser')]"
    )
    monkeypatch.syspath_prepend(tmp_path)
    exited, owl, combined, wrong, absent = (each for each in plugin_specs())
    assert str(exited) == "the plug-in owl_exit:SPEC, record a: SystemExit('No GPU')"
    assert (combined.name, combined.trainable, combined.model.name) == ("combined", True, "model")
    assert ("not a str" in str(wrong), type(absent)) == (True, InputError)
    with pytest.raises(ModelError, match=r"The owl engine cannot be imported from owl_exit:Parser: .*No GPU"):
        owl.load()


@pytest.mark.parametrize(
    ("location", "message"), [("pathlib:Path", "no subclass"), ("amrcore.engine:Parser", "an engine to align")]
)
def test_a_class_must_fit_its_spec(location, message):
    with pytest.raises(ModelError, match=message):
        replace(RULES, location=location).load()


def test_the_digest_follows_the_model_and_not_its_place(tmp_path):
    def digest(name, **files):
        (tmp_path / name).mkdir()
        for file, content in files.items():
            (tmp_path / name / file).write_text(content)
        return replace(RULES, model=tmp_path / name).digest()

    first = digest("a", weights="12")
    assert first == digest("b", weights="12", **{".DS_Store": "x"})
    assert len({first, digest("c", weights="13"), replace(RULES, revision="2").digest(), RULES.digest()}) == 4


def test_a_remote_digest_follows_the_model_and_not_the_address(from_file):
    def digest(port, model):
        return from_file(f'[parse.a]\nurl = "http://127.0.0.1:{port}"\nmodel = "{model}"').find("parse").digest()

    assert digest(1, "small") == digest(2, "small") != digest(1, "large")
