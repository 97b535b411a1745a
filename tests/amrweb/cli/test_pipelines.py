"""Tables in, JSON out, and amrweb as a co-process."""

import json
import subprocess
import sys
import threading

import pytest

from amrcore.formats import read
from tests.amrweb.cli.conftest import OWLS, ZOE

TABLE = "Key,Body,speaker name\nq1,Owls hunt mice.,kim\nq2,,lee\nq3,Cats sleep.,kim\n"


def test_a_table_gives_a_line_for_each_row_and_reads_back_whole(amrweb, folder):
    (folder / "a.csv").write_text(TABLE)
    refused = amrweb("parse a.csv", exits=2)
    assert (refused.stdout, "The columns are “Key”, “Body”, “speaker name”" in refused.stderr) == ("", True)
    assert "with --text-column" in refused.stderr
    result = amrweb("parse a.csv --text-column body --id-column key --to jsonl", exits=1)
    first, second, third = map(json.loads, result.stdout.splitlines())
    assert set(first) == {*"id metadata error text tokens penman top nodes edges alignments".split()}
    assert [(row["id"], row["metadata"]["speaker name"], row["error"]) for row in (first, second, third)] == [
        ("q1", "kim", None),
        ("q2", "lee", "The row has nothing in its column “Body”"),
        ("q3", "kim", None),
    ]
    assert "a.csv, line 3, record q2" in result.stderr
    assert all(0 < part["confidence"] <= 1 for part in first["nodes"] + first["edges"])
    generated = amrweb("generate - --no-check-meaning", result.stdout, exits=1)
    assert ([bool(line) for line in generated.stdout.splitlines()], "q2" in generated.stderr) == ([1, 0, 1], True)
    assert amrweb("convert - --to jsonl", result.stdout).stdout == result.stdout
    assert amrweb("parse - --to jsonl", json.dumps(first)).stdout == result.stdout.splitlines(keepends=True)[0]


@pytest.mark.parametrize("command", ["parse", "parse --to jsonl", "align", "convert --to jsonl", "check", "draw"])
def test_an_empty_file_gets_a_message(amrweb, folder, command):
    (folder / "a.csv").write_text("id,text,amr\n")
    assert "a.csv holds no " in amrweb(f"{command} a.csv").stderr
    result = amrweb(f"{command} -", "")
    assert (result.stdout, "standard input holds no " in result.stderr) == ("", True)


def test_from_text_takes_any_line_for_a_sentence(amrweb, folder):
    (folder / "a.csv").write_text("id,text\n")
    assert [record.sentence.text for record in read(amrweb("parse a.csv --from text").stdout)] == ["id,text"]


def test_score_pairs_by_id(amrweb, folder):
    def f1(predicted):
        result = amrweb("score - good.amr --by-id --json --smatch-only", predicted)
        return round(json.loads(result.stdout)["smatch"]["f1"], 2), result.stderr

    assert f1(ZOE + OWLS) == (1, "")
    score, warnings = f1(ZOE + "# ::id cats\n(c / cat)")
    assert (score, "match nothing: owls" in warnings, "left out: cats" in warnings) == (0.7, True, True)
    assert "zoe is also on line 1" in amrweb("score - good.amr --by-id", ZOE + ZOE, exits=1).stderr
    assert "has no id" in amrweb("score - good.amr --by-id", "(c / cat)", exits=1).stderr


def test_a_co_process_answers_each_line_before_the_next_is_sent():
    command = [sys.executable, "-m", "amrweb", "parse", "-", "--from", "jsonl", "--to", "jsonl", "--jobs", "2"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, text=True, encoding="utf-8", **pipes) as process:
        (watchdog := threading.Timer(120, process.kill)).start()

        def ask(*lines):
            print(*lines, sep="\n", file=process.stdin, flush=True)
            return [json.loads(process.stdout.readline()) for _ in lines]

        try:
            assert ask('{"id": "a", "text": "Owls hunt."}')[0]["id"] == "a"
            assert [bool(ask(line)[0]["error"]) for line in ("", "{", '"Hi."')] == [True, True, False]
            many = ask(*(json.dumps({"id": number, "text": "Hi."}) for number in range(50)))  # which are shared out
            assert [row["id"] for row in many] == [str(number) for number in range(50)]
            assert ask('{"text": "Bye."}')[0]["text"] == "Bye."
        finally:
            watchdog.cancel()
    assert process.returncode == 1
