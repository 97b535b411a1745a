"""Each export goes back into its own corpus, before and after a change. The graphs are model-labelled."""

import random

import pytest
from django.db import connection, transaction

from amrcore.formats import FORMATS, WORD_GRAPH_FORMATS
from annotation.models import Revision
from tests.annotation.imports.corpora import counts, what_counts

AMRS = [
    "# ::snt Dogs can't  try to run.\n# ::tok Dogs ca n't try to run .\n# ::alignments 0-1|0.1 3-4|0\n"
    "(t / try-01 :ARG1 (r / run-02 :ARG0 d) :ARG0 (d / dog) :polarity -)",
    '# ::snt Zoë (a dog) naps.\n# ::tok Zoë -LRB- a dog -RRB- naps .\n(z9 / dog :name (n / name :op1 "Zoë") :mode "x")',
    "# ::snt Dogs look it up\n(l / look-up-05~e.1,3 :ARG0~e.0 (d / dog~e.0) :ARG1 (i / it~e.2))",
    "# ::snt Yes.\n(y / yes :mod (d / dog))",
    "# ::snt Yes.\n(r / right-06 :ARG1-of (d / dog))",
]
WORD_GRAPHS = [
    "# text = Dogs don't.\n1\tDogs\tdog\tNOUN\tNNS\t_\t2\tnsubj\t2:nsubj\t_\n2\tdo\tdo\tVERB\tVB\t_\t0\troot\t0:root\t"
    "SpaceAfter=No\n3\tn't.\tnot\tPART\tRB\t_\t2\tadvmod\t2:advmod|2:dep\t_",
    "1\tDogs\tdog\t_\t_\t_\t0\troot\t0:root\t_",
    "1\tDogs\tdog\t_\tNNS\t_\t0\troot\t0:root\t_",
]


def random_file(rng, records, id_line):
    chosen = rng.sample(records, rng.randint(2, 3))
    ids = [rng.choice(["", "", f"s {rng.random()}", str(position)]) for position in range(1, len(chosen) + 1)]
    return "".join(f"{id_line.format(name) if name else ''}{each}\n\n" for name, each in zip(ids, chosen, strict=True))


ALL = (*FORMATS, *WORD_GRAPH_FORMATS)
QUICK = [(0, ALL[::2]), (2, ALL[1::2]), (1, ("mrp", *WORD_GRAPH_FORMATS))]
LONG = [pytest.param(seed, ALL, marks=pytest.mark.slow) for seed in range(3, 30)]


@pytest.mark.parametrize(("seed", "formats"), QUICK + LONG)
def test_an_export_changes_nothing_but_what_a_rename_changed(
    seed, formats, corpus, member, upload, export, rename, undo, save
):
    rng, has_amrs = random.Random(seed), seed % 4 != 1
    for state in ("suggested", "done"):
        records, id_line = (AMRS, "# ::id {}\n") if has_amrs else (WORD_GRAPHS, "# sent_id = {}\n")
        assert not upload(random_file(rng, records, id_line), state=state)["failed"]
    if has_amrs:
        upload("Yes. The dog sleeps.")
    sentences = list(corpus.sentences.all())
    for sentence in rng.sample(sentences, 2):
        save(member, sentence, state=rng.choice(["draft", "done", "skipped"]))
    before, revisions = what_counts(corpus), Revision.objects.count()
    exports = {name: export(name) for name in formats}

    for name, exported in exports.items():
        assert (name, counts(upload(exported))) == (name, {"duplicates": len(sentences)})
    name = rng.choice(formats)
    assert (name, set(counts(upload(export(name, state="done"), state="done")))) == (name, {"duplicates"})
    assert (what_counts(corpus), Revision.objects.count()) == (before, revisions)

    rename("dog", "hound")
    renamed = what_counts(corpus)
    changed = sum(old[1] != new[1] for old, new in zip(before, renamed, strict=True))
    assert changed
    for name, exported in exports.items():
        with transaction.atomic():
            result = upload(exported)
            if has_amrs and name in WORD_GRAPH_FORMATS:
                assert (name, what_counts(corpus)) == (name, renamed)
            else:
                assert (name, result["updated"], result["failed"]) == (name, changed, 0)
                assert [each[:2] for each in what_counts(corpus)] == [each[:2] for each in before], name
                assert (name, undo(result)["left"], what_counts(corpus)) == (name, 0, renamed)
            connection.check_constraints()
            transaction.set_rollback(True)


@pytest.mark.parametrize("name", ["penman", "mrp", "conllu"])
def test_an_old_export_never_replaces_a_later_edit(name, corpus, owner, upload, export, save):
    upload("\n\n".join(AMRS), state="done")
    exported = export(name)
    save(owner, corpus.sentences.first(), penman="(m / mine)", alignments=[])
    before = what_counts(corpus)
    assert counts(upload(exported, state="done")) == {"duplicates": 4, "failed": 1}
    assert what_counts(corpus) == before
