"""Random histories of a team, played through the API and through agreement_model.py, must give the same figures."""

import random
from collections import Counter

import pytest

from tests.annotation.team import agreement_model as model

ROLES = {"ann": "annotator", "bo": "annotator", "cy": "annotator", "rita": "reviewer", "owner": "manager"}
CONCEPTS = [("hunt-01", "chase-01"), ("owl", "bird", "hawk"), ("mouse", "vole")]
MOVES = {"assign": 5, "finish": 12, "skip": 3, "draft": 3, "peek": 4, "review": 2, "take_back": 1, "change_role": 2}


class History:
    def __init__(self, seed, clients, corpus, finish):
        self.random, self.clients, self.finish_job = random.Random(seed), clients, finish
        self.corpus, self.route, self.owner = corpus, f"/api/corpora/{corpus.pk}/", clients["owner"]
        self.roles = dict(ROLES)
        self.rows = list(corpus.sentences.all())
        self.models = {row: model.Sentence(self.roles) for row in self.rows}
        self.heads, self.log = {}, []

    def play(self):
        (move,) = self.random.choices(list(MOVES), MOVES.values())
        row = self.random.choice(self.rows)
        # Mostly someone who has been asked, as in a real team.
        asked = [name for name in self.models[row].assigned if name in self.able()]
        waiting = [name for name in asked if not self.models[row].assigned[name]]
        name = self.random.choice(self.random.choice([waiting, waiting, asked, []]) or self.able())
        self.log.append((move, row.position, name, getattr(self, move)(row, name)))

    def able(self):
        return [name for name, role in self.roles.items() if role not in (None, "viewer")]

    def assign(self, row, _):
        names = self.random.sample(self.able(), min(self.random.choice([1, 2, 2, 2, 3]), len(self.able())))
        wish = {"annotators": names, "overlap": 9, "first": row.position, "last": row.position}
        assert self.owner.post(self.route + "assignments/", wish).status_code == 200
        self.models[row].assign(names)
        return names

    def save(self, row, name, state, reopen=False):
        graph = tuple(map(self.random.choice, CONCEPTS))
        penman = "(r / {} :ARG0 (a / {}) :ARG1 (b / {}))".format(*graph)
        body = {"base": self.heads.get((row, name)), "penman": penman, "alignments": [], "state": state}
        response = self.clients[name].post(f"/api/sentences/{row.pk}/revisions/", body | {"reopen": reopen})
        self.models[row].save(name, state, graph, reopen)
        shown, sentence = response.json(), self.models[row]
        assert (shown["blind"], shown["assigned"]) == (sentence.hidden_from(name), sentence.waits_for(name)), self.log
        self.heads[row, name] = shown["revision"]["id"]
        return graph, reopen

    def finish(self, row, name):
        return self.save(row, name, "done")

    def skip(self, row, name):
        return self.save(row, name, "skipped")

    def draft(self, row, name):
        return self.save(row, name, "draft", reopen=self.random.random() < 0.6)

    def review(self, row, _):
        name = self.random.choice([name for name, role in self.roles.items() if role in ("reviewer", "manager")])
        return name, self.save(row, name, "reviewed")

    def peek(self, row, _):
        name = self.random.choice([name for name, role in self.roles.items() if role])
        client = self.clients[name]
        theirs = [head for (each, other), head in self.heads.items() if each == row and other != name]
        if theirs:
            status = client.get(f"/api/revisions/{self.random.choice(theirs)}/").status_code
            assert status == (404 if self.models[row].hidden_from(name) else 200), self.log
        self.models[row].peek(name)
        return name

    def take_back(self, _, name):
        self.owner.delete(f"{self.route}assignments/?annotator={name}")
        for sentence in self.models.values():
            sentence.take_back(name)

    def change_role(self, *_):
        """Someone goes, in one of three ways, or is promoted, or comes back."""
        name = self.random.choice([name for name in self.roles if name != "owner"])
        user = self.clients[name].user
        ways = ["removed", "deactivated", "viewer", "reviewer"] if name in self.able() else [ROLES[name]]
        way = self.random.choice(ways)
        user.is_active = way != "deactivated"
        user.save()
        if way == "removed":
            self.owner.delete(f"{self.route}members/{self.corpus.memberships.get(user=user).pk}/")
        elif way != "deactivated":
            self.owner.post(self.route + "members/", {"username": name, "role": way})
        self.roles[name] = None if way in ("removed", "deactivated") else way
        for sentence in self.models.values() if name not in self.able() else ():
            sentence.take_back(name)
        return name, way

    def check(self):
        self.finish_job(self.owner, self.route + "agreement/")
        reader = self.random.choice([name for name, role in self.roles.items() if role])
        for name, blind_only in (("owner", False), ("owner", True), (reader, False)):
            client, query = self.clients[name], f"?blind={blind_only}"
            answer = client.get(f"{self.route}agreement/{query}").json()
            rows = {tuple(row["annotators"]): row for row in answer["pairs"] + answer["reviewed"]}
            found = {
                group: (row["sentences"], row["blind"], row["smatch"] and round(row["smatch"], 9))
                for group, row in (rows | {"overall": answer["overall"]}).items()
            }
            assert found == model.scores(self.models.values(), name, blind_only), self.log

            reasons = {row.pk: sentence.left_out(name, blind_only) for row, sentence in self.models.items()}
            reasons = {pk: reason for pk, reason in reasons.items() if reason}
            listed = client.get(f"{self.route}agreement/left-out/{query}").json()["results"]
            assert {each["sentence"]: each["reason"] for each in listed} == reasons, self.log
            assert +Counter(answer["left_out"]) == Counter(reasons.values())
            assert (answer["sentences"], answer["pending"]) == (len(self.rows), 0)


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, 40))])
def test_agreement_is_what_the_rules_say(seed, owner, join, corpus, import_text, finish):
    import_text("Owls hunt. Mice hide. Owls sleep. Voles dig. Hawks soar.")
    clients = {name: join(name, role) for name, role in ROLES.items() if name != "owner"} | {"owner": owner}
    history = History(seed, clients, corpus, finish)
    for _ in range(4):
        for _ in range(15):
            history.play()
        history.check()
