def test_a_clean_file_has_no_findings(amrweb):
    assert amrweb("check good.amr").stdout == ""


def test_a_finding_names_its_place(amrweb):
    text = "(c / cat)\n\n# ::id twice\n(h / hunt-01 :ARG0 (o / owl) :ARG0 (c / cat))"
    [finding] = amrweb("check -", text, exits=1).stdout.splitlines()
    assert finding.startswith("standard input, line 3, record twice: ")
    assert ":ARG0" in finding


def test_a_record_that_cannot_be_read_fails_the_check(amrweb):
    assert "record broken: Unclosed string" in amrweb("check mixed.amr", exits=1).stderr


def test_it_says_when_frames_are_not_checked(amrweb, monkeypatch):
    monkeypatch.setattr("amrweb.cli._check.load_frames", lambda: None)
    assert "amrweb data get propbank" in amrweb("check good.amr").stderr
