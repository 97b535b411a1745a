"""What corrections are worth: play an annotator on Bio, through a real server's queue, saves and Retrain.

    python -m benchmarks.corrections play MODEL random RESULTS
    python -m benchmarks.corrections play MODEL usefulness RESULTS
    python -m benchmarks.corrections play parsing/neural/model random OTHER_RESULTS --size 200
    python -m benchmarks.corrections plot RESULTS docs/images/corrections.svg

MODEL is a parser trained without Bio, and RESULTS a folder. The server has no open data. Plotting needs matplotlib.
"""

import io
import json
import shutil
import tempfile
import time
import zipfile
from pathlib import Path

import click
from playwright.sync_api import BrowserContext

from amrcore.formats import read_graph, write_graph
from amrcore.record import Record
from amrcore.score import interval, smatch
from amrweb.engines import load_engine
from amrweb.graphs.values import alignments_from_json, alignments_to_json, tokens_to_json
from benchmarks._annotator import bio_pool, correct, gold_records
from tests.browser.harness import Api, chromium, create_administrator, serve

SIZES = (50, 100, 200, 400)
DEV_SETS = ("bio", "little-prince", "dialogue")
# The corpus is shuffled, so its own order is a random one.
ORDERS = {"random": ("position", "Random order"), "usefulness": ("usefulness", "Most useful first")}


class Campaign:
    """One corpus of Bio sentences on a server, with the model's suggestions."""

    def __init__(self, context: BrowserContext, model: Path, order: str, seed: int) -> None:
        self._context, self._api = context, Api(context, patience=3600)
        self.corrected = self.triples = 0
        with tempfile.TemporaryDirectory() as folder:
            archive = shutil.make_archive(f"{folder}/model", "zip", model)
            version = self._api.finish(self._api.upload("versions/uploads/", archive, shared="true"))["version"]
        self._api.post(f"versions/{version}/activate/")
        self._pool = bio_pool(seed)
        text = "\n".join(record.require_sentence().text for record in self._pool)
        self._corpus, _ = self._api.corpus("Bio", text, split=False)
        self._api.patch(f"corpora/{self._corpus}/", queue_order=ORDERS[order][0])

    def correct_next(self) -> None:
        """Take the sentence that the queue serves, and save its gold graph as done."""
        sentence = self._api.get(f"sentences/{self._api.post(f'corpora/{self._corpus}/next/')['sentence']}/")
        gold, view = self._pool[sentence["position"] - 1], sentence["revision"]["view"]
        if gold.require_sentence().text != sentence["text"]:
            raise click.ClickException(f"The import changed sentence {sentence['position']}")
        suggestion = Record(read_graph(view["penman"]), alignments=alignments_from_json(view["alignments"]))
        corrected, triples = correct(suggestion, gold)
        self._api.post(
            f"sentences/{sentence['id']}/revisions/",
            base=sentence["revision"]["id"],
            penman=write_graph(corrected.graph),
            tokens=tokens_to_json(corrected.require_sentence()),
            alignments=alignments_to_json(corrected.alignments),
        )
        self.corrected, self.triples = self.corrected + 1, self.triples + triples

    def retrain(self, folder: Path) -> dict:
        """Retrain the parser as the page does by default, activate it, and download it into the folder."""
        started = time.monotonic()
        run = self._api.post("training/runs/", tasks=["parse"], activate=True)
        self._api.finish(run["job"])
        seconds = time.monotonic() - started
        (version,) = self._api.get(f"training/runs/{run['id']}/")["versions"]
        archive = self._context.request.get(f"/api/versions/{version['id']}/download/").body()
        zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
        return {"learnt": version["learnt"], "verdict": version["report"]["verdict"], "seconds": round(seconds)}

    def refresh(self) -> None:
        for job in self._api.post("training/refresh/"):
            self._api.finish(job)


def dev_scores(model: Path) -> dict[str, list[float]]:
    """Each dev set's Smatch, and the ends of its 95% interval."""
    parser, scores = load_engine("parse", model=next(model.rglob("model.json")).parent), {}
    for name in DEV_SETS:
        gold = gold_records(f"dev/{name}")
        parses = parser.run([record.require_sentence() for record in gold])
        score = smatch([getattr(parse, "graph", None) for parse in parses], [record.graph for record in gold])
        ends = interval(score)
        scores[name] = [round(100 * value, 1) for value in (score.f1, ends.low, ends.high)]
    return scores


@click.group()
def main() -> None:
    pass


@main.command()
@click.argument("model", type=click.Path(exists=True, path_type=Path))
@click.argument("order", type=click.Choice(list(ORDERS)))
@click.argument("results", type=click.Path(path_type=Path))
@click.option("--seed", default=0)
@click.option("--size", "sizes", type=int, multiple=True, default=SIZES, help="Retrain after this many sentences.")
def play(model: Path, order: str, results: Path, seed: int, sizes: tuple[int, ...]) -> None:
    results.mkdir(parents=True, exist_ok=True)
    rows = [{"sentences": 0, "triples": 0, **dev_scores(model)}]
    with tempfile.TemporaryDirectory() as home, serve(Path(home)) as server, chromium() as browser:
        context = browser.new_context(base_url=server.url)
        create_administrator(context.new_page(), server)
        context.pages[0].close()
        campaign = Campaign(context, model, order, seed)
        for size in sorted(sizes):
            if campaign.corrected:
                campaign.refresh()
            while campaign.corrected < size:
                campaign.correct_next()
            folder = results / f"{order}-{size}"
            run = campaign.retrain(folder)
            rows.append({"sentences": size, "triples": campaign.triples, **run, **dev_scores(folder)})
            click.echo(json.dumps(rows[-1]))
            (results / f"{order}.json").write_text(json.dumps(rows, indent=1))


@main.command()
@click.argument("results", type=click.Path(exists=True, path_type=Path))
@click.argument("picture", type=click.Path(path_type=Path))
def plot(results: Path, picture: Path) -> None:
    from matplotlib import pyplot

    pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "amrweb", "font.size": 10})
    figure, axes = pyplot.subplots(figsize=(7, 4), layout="constrained")
    for (order, (_, title)), style, lift in zip(ORDERS.items(), ("o--", "s-"), (8, -15), strict=True):
        rows = json.loads((results / f"{order}.json").read_text())
        triples, (scores, lows, highs) = (
            [row["triples"] for row in rows],
            zip(*(row["bio"] for row in rows), strict=True),
        )
        (line,) = axes.plot(triples, scores, style, label=title)
        axes.fill_between(triples, lows, highs, alpha=0.1, color=line.get_color(), linewidth=0)
        for row in rows[1:]:
            place = row["triples"], row["bio"][0]
            label = {"xytext": (0, lift), "textcoords": "offset points", "ha": "center", "color": line.get_color()}
            axes.annotate(str(row["sentences"]), place, **label)
    axes.set(xlabel="Triples corrected (labels count sentences)", ylabel="Smatch on Bio dev, with its 95% interval")
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.25)
    axes.legend(loc="lower right", frameon=False)
    figure.savefig(picture, metadata={"Date": None} if picture.suffix == ".svg" else None)


if __name__ == "__main__":
    main()
