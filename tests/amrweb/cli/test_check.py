def test_a_clean_file_has_no_findings(amrweb):
    assert amrweb("check good.amr").stdout == ""


def test_a_finding_names_its_place(amrweb):
    text = "(c / cat)\n\n# ::id twice\n(h / hunt-01 :ARG0 (o / owl) :ARG0 (c / cat))"
    [finding] = amrweb("check -", text, exits=1).stdout.splitlines()
    assert finding.startswith("standard input, line 3, record twice: ")
    assert ":ARG0" in finding


def test_a_record_that_cannot_be_read_fails_the_check(amrweb):
    assert "record broken: Unclosed string" in amrweb("check mixed.amr", exits=1).stderr


def test_frames_are_checked_with_no_download(amrweb, monkeypatch):
    monkeypatch.setattr("amrcore.frames.load_frames", lambda: None)
    assert "cardiology-01 is not a known frame" in amrweb("check -", "(c / cardiology-01)", exits=1).stdout


def test_a_changed_fact_is_found_without_alignments(amrweb):
    text = "# ::snt It cost $40m.\n(c / cost-01 :ARG2 (m / monetary-quantity :quant 40 :unit (d / dollar)))"
    findings = amrweb("check -", text, exits=1).stdout.splitlines()
    assert [finding.rpartition(" ")[2] for finding in findings] == ["[changed-number]", "[dropped-number]"]
