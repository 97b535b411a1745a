import json

import amrweb as library

TEXT = "Owls hunt mice.\nThe cat sleeps in the sun.\n"


def test_parse_convert_score_draw_and_train(amrweb, folder):
    sdp = amrweb("parse - --engine sdp", TEXT).stdout
    assert sdp.startswith("#SDP 2015\n#20000001\n1\tOwls\t")
    (folder / "a.sdp").write_text(sdp)
    (folder / "b.conllu").write_text(amrweb("convert a.sdp --to conllu").stdout.replace("obl:in", "obl:at"))

    report = json.loads(amrweb("score b.conllu a.sdp --json").stdout)
    assert [report[name]["f1"] for name in ("labelled", "unlabelled", "exact_match")] == [10 / 11, 1, 0.5]
    assert library.score(library.read("b.conllu"), library.read("a.sdp")).f1 == 10 / 11
    assert amrweb("score a.sdp a.sdp").stdout.startswith("Labelled   precision 1.0000")
    assert ">obl:in</text>" in amrweb("draw a.sdp").stdout
    assert amrweb("check a.sdp").stdout == ""

    amrweb("train parse a.sdp --engine sdp --set hash_bits=14 -o model")
    assert amrweb("parse a.sdp --model model").stdout == sdp


def test_the_two_kinds_are_kept_apart(amrweb, folder):
    (folder / "a.mrp").write_text(amrweb("parse - --engine sdp --to mrp", TEXT).stdout)
    assert "predictions are AMRs and the gold graphs are word graphs" in amrweb("score good.amr a.mrp", exits=1).stderr
    assert "a.mrp: The em engine cannot learn from 2" in amrweb("train align a.mrp --engine em -o m", exits=1).stderr
    assert "good.amr: The sdp engine cannot" in amrweb("train parse good.amr --engine sdp -o m", exits=1).stderr
