"""The manual's examples run, its commands are valid, and its links lead somewhere."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import click
import pytest

import amrweb
from amrweb.cli import main

ROOT = Path(__file__).parents[1]
PAGES = {
    str(path.relative_to(ROOT)): path.read_text(encoding="utf-8")
    for path in sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")])
}
BLOCK = re.compile(r"(?ms)^```(python|sh)\n(.*?)^```")
# Model-labelled.
GOLD = "# ::id a\n# ::snt Owls hunt mice.\n(h / hunt-01 :ARG0 (o / owl) :ARG1 (m / mouse))\n"
# A plug-in's own code, which tests/examples runs as a package.
NOT_RUN = ("my_package",)
TRAINS = ("docs/tutorial.md",)


@pytest.mark.skipif(sys.platform == "win32", reason="The examples are for a POSIX shell")
@pytest.mark.parametrize(
    "page",
    [
        pytest.param(name, marks=[pytest.mark.slow] * (name in TRAINS))
        for name, text in PAGES.items()
        if BLOCK.search(text)
    ],
)
def test_a_pages_examples_run_in_order(page, tmp_path, monkeypatch):
    if page in TRAINS:
        pytest.importorskip("torch")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    for name in ("gold", "predicted", "new", "old", "corpus"):
        Path(f"{name}.amr").write_text(GOLD)
    records = amrweb.read("gold.amr")
    names = {"records": records, "text": GOLD, "amr_text": GOLD, "subgraph_json": "{}", "relation_json": "{}"}
    names |= dict.fromkeys(("predicted_graphs", "gold_graphs"), (records[0].graph,))
    for language, code in BLOCK.findall(PAGES[page]):
        if language == "sh":
            done = subprocess.run(["bash", "-e", "-o", "pipefail", "-c", code], capture_output=True, text=True)
            assert done.returncode == 0, f"{code}\n{done.stderr}"
        elif not any(name in code for name in NOT_RUN):
            exec(compile(code, page, "exec"), names)


def test_every_command_in_the_manual_exists_with_its_options():
    lines = [
        (page, found)
        for page, text in PAGES.items()
        for found in re.findall(r"(?:^ *|\| |`)amrweb ([a-z]+(?: [^|`\n>]*)?)", text.replace("\\\n", " "), re.MULTILINE)
    ]
    wrong = []
    for page, line in lines:
        command, words = main, shlex.split(re.sub(r"[\[\]'\"]|#.*", " ", line))
        while isinstance(command, click.Group) and words:
            command = command.get_command(None, words.pop(0))
        known = {
            "--help",
            *(name for each in getattr(command, "params", ()) for name in each.opts + each.secondary_opts),
        }
        if (
            command
            and command.name != "manage"
            and (unknown := {w for w in words if w.startswith("--")} - known - {"--"})
        ):
            wrong.append((page, line, unknown))
        elif command is None and re.search(rf"(?m)(?:^    |`)amrweb {re.escape(line)}", PAGES[page]):
            wrong.append((page, line))
    assert (wrong, len(lines) > 50) == ([], True)


def test_every_link_leads_to_a_file_and_a_heading():
    def anchors(path):
        headings = re.findall(r"(?m)^#+ (.*)", path.read_text(encoding="utf-8"))
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}

    broken = []
    for page, text in PAGES.items():
        for file, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", text):
            target = (ROOT / page).parent / file if file else ROOT / page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append((page, file, anchor))
    assert broken == []
