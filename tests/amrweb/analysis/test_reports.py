import csv
import io

import pytest

from tests.amrweb.analysis.conftest import GOLD


def pk(route):
    return route.split("/")[-2]


def test_every_count_of_the_report_leads_to_sentences_that_add_up_to_it(owner, gold, evaluate):
    route = evaluate()
    report = owner.get(f"{route}report/").json()
    assert {"wrong_role", "swapped_sense", "invented_concept", "lost_to_roles"} <= report["facts"].keys()
    for kind, table in report["facts"].items():
        for row in table["rows"]:
            query = {"kinds": kind, "gold": row["gold"], "predicted": row["predicted"]}
            found = owner.get(f"{route}sentences/", query).json()["results"]
            assert [sum(each["results"][0]["occurrences"] for each in found)] == row["counts"]
    for by in ("length", "size"):
        for group in report[f"by_{by}"]:
            query = {f"least_{by}": group["least"], f"most_{by}": group["most"]}
            assert owner.get(f"{route}sentences/", query).json()["count"] == group["sentences"]


def test_sentences_come_worst_first_by_the_score_that_was_asked_for(gold, evaluate, listed):
    route = evaluate()
    assert listed(route) == ["mice", "bats", "owls"]
    assert listed(route, score="no_wsd") == ["mice", "bats", "owls"]
    assert listed(route, score="unlabeled") == ["bats", "mice", "owls"]
    assert (listed(route, score="srl"), listed(route, score="bleu")) == (["mice"], [])
    assert listed(route, kinds="wrong_role", not_predicted=":mod") == ["mice"]


def test_two_evaluations_side_by_side(owner, gold, evaluate, listed, save):
    first, second = evaluate(), evaluate(file=GOLD.replace("h / hunt", "h / hoot"))
    report = owner.get(f"{first}report/", {"second": pk(second)}).json()
    assert (report["better"], report["worse"]) == (2, 1)
    assert report["scores"][0]["comparison"]["difference"] == pytest.approx(13 / 14 - 22 / 34)
    assert report["facts"]["swapped_concept"]["counts"] == [0, 1]
    assert [listed(first, second=pk(second), order=order) for order in ("gain", "loss")] == [["mice", "bats"], ["owls"]]
    assert listed(first, second=pk(second), side=1, kinds="swapped_concept") == ["owls"]
    assert owner.get(f"{first}sentences/?side=1").status_code == 400

    save(owner, gold[0], penman="(o / owl)", alignments=[])
    report = owner.get(f"{first}report/", {"second": pk(evaluate())}).json()
    assert (report["sentences"], report["unshared"]) == (2, [1, 1])
    assert owner.get(f"{first}report/", {"second": pk(evaluate("generate"))}).status_code == 409


def test_a_generated_sentence_has_its_diff_and_its_round_trip(owner, gold, evaluate):
    route = evaluate("generate")
    scores = owner.get(f"{route}report/").json()["scores"]
    assert [score["name"] for score in scores] == ["chrf", "bleu", "round_trip", "reference_parse"]
    outcome = owner.get(f"{route}sentences/{gold[2].pk}/").json()
    assert [word["text"] for word in outcome["words"] if word["status"] == "missing"] == ["at", "in may"]
    assert 'data-status="changed" data-gold=":time"' in outcome["svg"]


def test_automatic_alignments_against_corrected_ones(owner, gold, evaluate, save):
    spans = [{"tokens": [0], "nodes": ["b"]}, {"tokens": [2, 3], "nodes": ["n"], "by_person": True}]
    save(owner, gold[2], alignments=spans)
    route = evaluate("align")
    assert owner.get(route).json()["score"] | {"title": ""} == {
        "name": "alignments",
        "title": "",
        "scale": 1,
        "value": 0.4,
        "sentences": 1,
    }
    spans = owner.get(f"{route}sentences/{gold[2].pk}/").json()["spans"]
    assert [(span["status"], span["predicted"]["words"]) for span in spans] == [
        ("right", "Bats"),
        ("extra", "fly"),
        ("changed", "night"),
    ]


def table(client, route, **query):
    response = client.get(f"{route}export/", {"format": "csv", **query})
    assert response["Content-Disposition"].startswith("attachment")
    return list(csv.DictReader(io.StringIO(response.content.decode("utf-8-sig"))))


def test_csv_cells_never_become_formulas(owner, import_text, evaluate):
    import_text('# ::id @home\n# ::snt =SUM(A1), "Zoë" said\n(s / +cmd)', state="done")
    route = evaluate()
    (row,) = table(owner, route)
    assert (row["identifier"], row["text"], row["gold"]) == ("'@home", '\'=SUM(A1), "Zoë" said', "(s / +cmd)")
    assert "'+cmd" in [row["gold"] for row in table(owner, route, table="facts")]
    assert owner.get(f"{route}export/").json()["sentences"][0]["text"] == '=SUM(A1), "Zoë" said'


def test_a_negative_difference_stays_a_number_in_csv(owner, gold, evaluate):
    first, second = table(owner, evaluate(file=GOLD), table="scores", second=pk(evaluate()))[:2]
    assert (first["value"], first["difference"]) == ("1.0", "")
    assert float(second["difference"]) == pytest.approx(22 / 34 - 1)


def test_a_generators_csv_has_one_scale(owner, gold, evaluate):
    route, second = evaluate("generate"), pk(evaluate("generate", file="Owls hunt\nMice hide\nBats fly"))
    report = owner.get(f"{route}report/", {"second": second}).json()
    (chrf,) = (score for score in report["scores"] if score["name"] == "chrf")
    rows = table(owner, route, table="scores", second=second)
    _, row = (row for row in rows if row["score"] == "chrf")
    assert float(row["value"]) == pytest.approx(chrf["results"][1]["value"] / 100)
    assert float(row["difference"]) == pytest.approx(chrf["comparison"]["difference"] / 100)
    assert float(row["p_value"]) == chrf["comparison"]["p_value"]
    assert max(float(row["high"] or 0) for row in rows) <= 1
    assert [float(table(owner, route)[0][name]) for name in ("chrf", "round_trip")] == [1, 1]
