"""Record what this version stores, for test_released.py to open in every later one.

    python -m tests.released.record

Run it once in each release that changes a stored format, with no open data. An archive is never changed afterwards.
"""

import json
import os
import shutil
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

from amrcore import edit
from amrcore.align import CombinedAligner
from amrcore.engine import Training
from amrcore.formats import FORMATS, read, write, write_graph, write_leamr, zip_files
from amrweb.engines import ENGINES, engine_class
from parsing.sdp import SdpParser
from tests.cluster.processes import Machine
from tests.cluster.services import free_port
from tests.tiny_networks import write_bert, write_t5

# Model-labelled.
CORPUS = """# ::snt The cat slept.
(s / sleep-01 :ARG0 (c / cat))

# ::snt The dog did not see the owl.
(s / see-01 :polarity - :ARG0 (d / dog) :ARG1 (o / owl))

# ::snt Zoë wants to go.
(w / want-01 :ARG0 (p / person :name (n / name :op1 "Zoë")) :ARG1 (g / go-02 :ARG0 p))
"""


def first_answer(engine):
    """What an engine makes of the corpus's first record."""
    record = next(read(CORPUS))
    (result,) = engine.run([{"parse": record.sentence, "generate": record.graph, "align": record}[engine.task]])
    if engine.task == "align":
        return sorted([list(span.tokens), list(span.nodes)] for span in result.concept_spans)
    return result.text if engine.task == "generate" else write_graph(result.graph)


def record_models(folder, scratch):
    records = CombinedAligner.load().run(read(CORPUS))
    settings = {
        ("parse", "neural"): {"encoder": str(write_bert(scratch / "bert", width=16)), "least_steps": 200},
        ("generate", "neural"): {"pretrained": str(write_t5(scratch / "t5")), "gold_passes": 400, "rate": 0.03},
    }
    answers = {}
    for entry in ENGINES:
        examples = records if entry.amr else SdpParser.load().run([record.sentence for record in records])
        training = Training(examples=examples * 4, settings=settings.get((entry.task, entry.name), {}))
        engine, name = engine_class(entry.task, entry.name).train(training), f"{entry.task}-{entry.name}"
        engine.save(folder / name)
        answers[name] = first_answer(engine)
    base = engine_class("parse", "neural").load(folder / "parse-neural")
    corrected = edit.set_label(records[0], "c", "feline").record
    tuned = base.train(Training(examples=[corrected], settings={"least_steps": 2}), base)
    tuned.save(folder / "parse-neural-tuned")
    return answers | {"parse-neural-tuned": first_answer(tuned)}


def record_document(user, folder):
    """A document with links, a scheme and guidelines, exported in each way. Gives the routes that show them."""
    corpus, (first, second, _) = user.corpus("Linked", CORPUS.replace("# ::snt", "# ::doc tale\n# ::snt"), state="done")
    (document,) = (each["id"] for each in user.get(f"corpora/{corpus}/documents/")["results"])
    ends = {"source": {"sentence": first, "node": "c"}, "target": {"sentence": second, "node": "o"}}
    user.post(f"documents/{document}/links/", base=None, state="done", links=[{**ends, "relation": ":same-entity"}])
    change = {"section": "rolesets", "name": "doze-20", "value": {"description": "nap", "ARG0": "sleeper"}}
    assert user.ask(f"corpora/{corpus}/scheme/", {"changes": [change]}, method="PATCH")[0] == 200
    assert user.ask(f"corpora/{corpus}/guidelines/", {"text": "# Naps", "base": None}, method="PUT")[0] == 200
    downloads = {f"document.{name}": f"export/?format={name}" for name in ("umr", "docamr")}
    for name, route in {**downloads, "corpus.amrweb.zip": "archive/"}.items():
        status, content = user.ask(f"corpora/{corpus}/{route}", read=lambda response: response.read())
        assert status == 200, content
        (folder / name).write_bytes(content)
    parts = ("documents", "scheme/revisions", "guidelines")
    return [f"documents/{document}/links/revisions/", *(f"corpora/{corpus}/{part}/" for part in parts)]


def record_home(folder, scratch):
    with Machine(scratch / "home", AMRWEB_PORT=str(free_port())) as machine:
        (user,) = machine.start("amrweb", "serve").ready().administrators(1)
        corpus, (sentence, *_) = user.corpus("Recorded", CORPUS, state="done")
        model = shutil.make_archive(scratch / "model", "zip", folder / "models" / "generate-transducer")
        uploaded = user.finish(user.upload("versions/uploads/", Path(model), shared="true"))["version"]
        user.post(f"versions/{uploaded}/activate/")
        user.finish(user.post("training/runs/", engines=[{"task": "generate", "engine": "transducer"}])["job"])
        user.finish(user.post("evaluations/", corpus=corpus, version=uploaded)["job"])
        user.save(sentence, user.get(f"sentences/{sentence}/")["revision"]["id"], "nap-01")
        user.post(f"sentences/{sentence}/comments/", text="Two\nlines 🙂")
        routes = [f"corpora/{corpus}/", f"corpora/{corpus}/sentences/", "training/runs/1/", "evaluations/1/"]
        routes += [f"sentences/{sentence}/revisions/", f"sentences/{sentence}/comments/"]
        routes += record_document(user, folder)
        answers = {route: user.get(route) for route in routes}
        machine.process.terminate()
        machine.process.wait()
        machine.run("amrweb", "backup", str(folder / "backup.zip")).check_returncode()
    shutil.copytree(machine.home, folder / "home", ignore=shutil.ignore_patterns("log", "*.lock"))
    return {"key": user.key, "sentence": sentence, "answers": answers}


def main():
    archive = Path(__file__).with_name(f"{version('amrweb')}.tar.xz")
    if archive.exists():
        sys.exit(f"{archive.name} is recorded already")
    with tempfile.TemporaryDirectory() as temporary:
        scratch, folder = Path(temporary), Path(temporary, "release")
        os.environ["AMRWEB_OPEN_DATA"] = os.environ["WNSEARCHDIR"] = str(scratch / "nothing")
        for part in ("bert", "t5", "release/exports"):
            (scratch / part).mkdir(parents=True)
        records = CombinedAligner.load().run(read(CORPUS))
        for name in FORMATS:
            chunks = zip_files(write_leamr(records)) if name == "leamr" else map(str.encode, write(records, name))
            (folder / "exports" / name).write_bytes(b"".join(chunks))
        expected = {"corpus": CORPUS, "models": record_models(folder / "models", scratch)}
        (folder / "expected.json").write_text(json.dumps(expected | record_home(folder, scratch), indent=1))
        shutil.make_archive(str(archive).removesuffix(".tar.xz"), "xztar", folder, owner="root", group="root")


if __name__ == "__main__":
    main()
