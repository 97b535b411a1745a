import json
import shutil

import pytest

from amrcore.formats import FORMATS, read, read_file


@pytest.mark.parametrize("output_format", [name for name in FORMATS if name != "leamr"])
def test_a_bad_record_keeps_its_place_in_every_format(amrweb, output_format):
    result = amrweb(f"convert mixed.amr --to {output_format}", exits=1)
    tops = [(record.id, record.graph[record.graph.top].label) for record in read(result.stdout)]
    assert tops == [("owls", "hunt-01"), ("broken", "amr-empty"), ("zoe", "sleep-01")]
    assert result.stderr.startswith("mixed.amr, line 7, column 35, record broken: Unclosed string")


def test_leamr_there_and_back(amrweb, folder):
    aligned = amrweb("align good.amr").stdout
    (folder / "spans.json").write_text(amrweb("convert - --to leamr", aligned).stdout, encoding="utf-8")
    assert list(json.loads((folder / "spans.json").read_bytes())) == ["owls", "zoe"]
    bare = "".join(line for line in aligned.splitlines(keepends=True) if "::alignments" not in line)
    restored = read(amrweb("convert - --alignments spans.json --to penman", bare).stdout)
    assert [record.concept_spans for record in restored] == [record.concept_spans for record in read(aligned)]


def test_a_leamr_folder_there_and_back(amrweb, folder):
    aligned = amrweb("align good.amr").stdout
    assert "holds no graphs" in amrweb("convert - --to leamr", aligned).stderr
    graphs, *files = amrweb("convert - --to leamr -o release", aligned).stdout.split()
    assert [name.split(".")[-2] for name in files] == [
        "subgraph_alignments",
        "relation_alignments",
        "reentrancy_alignments",
    ]
    arguments = f"convert {graphs} --to penman {' '.join(f'--alignments {name}' for name in files)}"
    assert amrweb(arguments).stdout == aligned
    shutil.make_archive("release", "zip", folder, "release")
    assert all(
        span.by_person
        for record in read(amrweb("convert release.zip --to jamr --gold").stdout)
        for span in record.alignments
    )
    assert amrweb("convert release.zip --to penman").stdout == aligned
    amrweb("convert good.amr --to isi -o release", exits=2)


def test_a_kind_of_loss_is_warned_of_once_with_its_count(amrweb):
    warnings = amrweb("convert - --to mrp", amrweb("align good.amr").stdout).stderr.splitlines()
    assert warnings.count("Warning: in mrp, record owls and 1 more: its concept spans are not kept") == 1


def test_a_file_that_is_not_text_is_named(amrweb, folder):
    (folder / "paper.amr").write_bytes(b"%PDF-1.7\n\x00\x01")
    result = amrweb("convert paper.amr --to isi", exits=1)
    assert "paper.amr" in result.stderr
    assert result.stdout == ""


def test_plain_text_gives_an_error_and_no_graph(amrweb):
    result = amrweb("convert - --to penman", "Owls hunt.\n", exits=1)
    assert "plain text" in result.stderr


def test_open_data(amrweb, dev_head):
    converted = read(amrweb("convert dev.amr --to isi").stdout)
    assert [record.graph for record in converted] == [record.graph for record in read_file("dev.amr")]
