import pytest

OWLS, MICE, BATS = "(o / owls :mod (h / hunt))", "(m / mice)", "(b / bats)"
BROKEN = '(m / mice :op1 "'


def predictions(client, route):
    rows = client.get(f"{route}export/").json()["sentences"]
    return {row["identifier"]: (row["results"][0]["penman"] or "failed")[:9] for row in rows}


ALL = {"owls": "(o / owls", "mice": "(m / mice", "bats": "(b / bats"}


@pytest.mark.parametrize(
    ("entries", "found", "note"),
    [
        ([OWLS, MICE, BATS], ALL, ""),
        ([f"# ::id 1\n{OWLS}", f"# ::id 2\n{MICE}", f"# ::id 3\n{BATS}"], ALL, ""),
        ([OWLS, BROKEN, BATS], ALL | {"mice": "failed"}, ""),
        ([f"# ::id bats\n{BATS}", f"# ::id owls\n{OWLS}", f"# ::id mice\n{BROKEN}"], ALL | {"mice": "failed"}, ""),
        (
            [f"# ::snt mice  hide .\n{MICE}", f"# ::snt Owls hunt\n{OWLS}"],
            {"owls": ALL["owls"], "mice": ALL["mice"]},
            "out: 1.",
        ),
        ([f"# ::id owls\n{OWLS}", f"# ::id mice\n# ::snt Whales sing\n{MICE}"], {"owls": ALL["owls"]}, "corpus: 1."),
        ([f"# ::id owls\n{OWLS}", BROKEN], {"owls": ALL["owls"]}, "line 4"),
        ([OWLS[:-1], MICE[:-1], BATS[:-1]], ALL, "scored for what they have: line 1"),
    ],
)
def test_graphs_find_their_sentences(owner, gold, evaluate, entries, found, note):
    route = evaluate(file="\n\n".join(entries))
    notes = " ".join(owner.get(route).json()["notes"])
    assert (predictions(owner, route), note in notes, bool(notes)) == (found, True, bool(note))


def test_a_file_may_cover_the_whole_corpus_in_any_encoding(owner, gold, import_text, evaluate):
    import_text("Not gold yet.")
    assert predictions(owner, evaluate(file="\r\n".join([OWLS, MICE, BATS, "(n / no)"]).encode("utf-16"))) == ALL


@pytest.mark.parametrize(
    ("task", "file", "message"),
    [
        ("parse", f"{OWLS}\n{MICE}", "the file has 2 and the corpus has 3 gold sentences"),
        ("parse", "".join(f"# ::snt Whales sing {n}\n{MICE}\n\n" for n in range(3)), "No graph of the file"),
        ("parse", "Owls hunt.", "This is plain text"),
        ("generate", "one\ntwo\n", "the file has 2 and the corpus has 3"),
        ("generate", f"{OWLS}\n{MICE}\n{BATS}", "a file of AMR graphs"),
    ],
)
def test_a_file_that_does_not_fit_fails_with_the_reason(owner, gold, evaluate, task, file, message):
    assert message in owner.get(evaluate(task, file=file)).json()["job"]["error"]


def test_a_blank_line_is_a_generated_sentence_and_shifts_nothing(owner, gold, evaluate):
    route = evaluate("generate", file="Owls hunt\r\n\r\nBats fly\r\n\r\n")
    results = [row["results"][0] for row in owner.get(f"{route}export/").json()["sentences"]]
    assert [(each["text"], each["scores"]["round_trip"]) for each in results] == [
        ("Owls hunt", 1),
        ("", 0),
        ("Bats fly", 0.8),
    ]
