BLOCKS = "(s / stack-20 :ARG1 (b / block :size 3))\n\n"
GERMAN = "# ::snt Die Katze schläft auf dem Sofa, und der Hund wartet draußen vor der Tür.\n(s / schlafen-01)\n"


def test_a_derived_scheme_silences_the_check(amrweb, folder):
    assert len(amrweb("check -", BLOCKS, exits=1).stdout.splitlines()) == 2
    (folder / "blocks.toml").write_text(amrweb("scheme derive - good.amr", BLOCKS).stdout)
    assert amrweb("check - --scheme blocks.toml", BLOCKS).stdout == ""
    assert amrweb("scheme derive - --at-least 2", BLOCKS).stdout == 'extends = "amr"\n'


def test_frame_files_become_a_scheme_and_a_bad_one_is_named(amrweb, folder):
    (folder / "stack.xml").write_text('<roleset id="stack.20"><role n="1" descr="blocks"/></roleset>')
    result = amrweb("scheme frames good.amr stack.xml --extends umr", exits=1)
    assert "good.amr: This is not a PropBank frame file" in result.stderr
    (folder / "blocks.toml").write_text(result.stdout)
    assert amrweb("check - --scheme blocks.toml", BLOCKS).stdout == ""


def test_a_faulty_scheme_or_language_is_a_wrong_call(amrweb, folder):
    (folder / "bad.toml").write_text("\n[rolls]")
    assert "bad.toml, line 2" in amrweb("check good.amr --scheme bad.toml", exits=2).stderr
    assert "neither amr nor umr" in amrweb("check good.amr --scheme urm", exits=2).stderr
    assert "not a language's code" in amrweb("check good.amr --language German", exits=2).stderr


def test_the_file_settles_what_the_options_leave_open(amrweb):
    assert "not taken for English" in amrweb("check -", GERMAN).stderr
    assert "unknown-frame" in amrweb("check - --language en", GERMAN, exits=1).stdout
    assert "the scheme umr" in amrweb("check -", "(r / rain-01 :aspect activity)").stderr
    assert "not an AMR role" in amrweb("check - --scheme amr", "(r / rain-01 :aspect activity)", exits=1).stdout


def test_a_gold_umr_story_has_only_its_own_slips(amrweb, open_data, folder):
    text = (open_data / "umr/release/navajo/navajo_umr-0001.umr").read_text(encoding="utf-8")
    assert amrweb("check -", text).stdout == ""
    spoilt = text.replace(":aspect state", ":aspect sate", 1).replace("s1d: 11-11", "s1d: 99-99")
    result = amrweb("check - --scheme umr", spoilt, exits=1)
    assert (result.stdout.count("\n"), "did you mean state?" in result.stdout, "99" in result.stderr) == (1, True, True)
