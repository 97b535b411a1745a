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
    return answers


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
