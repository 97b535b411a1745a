import pytest
from click.testing import CliRunner

from amrweb.cli import main

# Model-labelled.
OWLS = "# ::id owls\n# ::snt Owls hunt mice.\n(h / hunt-01 :ARG0 (o / owl) :ARG1 (m / mouse))\n\n"
ZOE = '# ::id zoe\n# ::snt Zoë sleeps.\n(s / sleep-01 :ARG0 (p / person :name (n / name :op1 "Zoë")))\n\n'
BROKEN = '# ::id broken\n# ::snt Cats purr.\n(p / purr-01 :ARG0 (c / cat :name "))\n\n'


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The working folder, with good.amr, and mixed.amr whose second of three records is bad."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("AMRWEB_HOME", str(tmp_path / "home"))
    (tmp_path / "good.amr").write_text(OWLS + ZOE, encoding="utf-8")
    (tmp_path / "mixed.amr").write_text(OWLS + BROKEN + ZOE, encoding="utf-8")
    return tmp_path


@pytest.fixture
def amrweb(folder):
    def run(command, stdin=None, *, exits=0):
        result = CliRunner().invoke(main, command.split(), input=stdin, catch_exceptions=False)
        assert result.exit_code == exits, result.stderr
        return result

    return run


@pytest.fixture
def dev_head(open_data, folder):
    """Writes the first records of each open dev file to dev.amr, and gives their number."""
    blocks = [
        block
        for path in sorted((open_data / "amr/dev").glob("*.amr"))
        for block in [block for block in path.read_text(encoding="utf-8").split("\n\n") if "\n(" in block][:2]
    ]
    (folder / "dev.amr").write_text("\n\n".join(blocks), encoding="utf-8")
    return len(blocks)
