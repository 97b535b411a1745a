import random

from amrweb.jobs.models import Job
from annotation.team.varied_order import Waiting, varied_order

TEXTS = ["owls hunt mice", "owls hunt mice too", "bats fly", "bats fly high"]


def test_a_repeat_waits_until_the_rest_has_been_covered():
    assert varied_order(Waiting(text.split(), 1) for text in TEXTS) == [0, 2, 1, 3]


def test_what_is_finished_or_dear_comes_later():
    assert varied_order((Waiting(text.split(), 1) for text in TEXTS), [TEXTS[0].split()] * 2)[0] == 2
    assert varied_order(Waiting(text.split(), errors) for text, errors in zip(TEXTS, (9, 1, 1, 1), strict=True))[0] == 1


def test_every_sentence_gets_one_turn():
    draws = random.Random(0)
    waiting = [Waiting(draws.choices("abcdefgh", k=draws.randrange(6)), draws.random()) for _ in range(2100)]
    assert sorted(varied_order(waiting)) == list(range(2100))


def test_the_queue_follows_it_and_takes_in_new_sentences(import_text, corpus, owner, member, work):
    def texts():
        found, after = [], None
        for _ in range(corpus.sentences.count()):
            after = member.post(f"/api/corpora/{corpus.pk}/next/", {"after": after}).json()["sentence"]
            found.append(corpus.sentences.get(pk=after).text)
        return found

    import_text("Goodness! Owls hunt mice. Owls hunt rats. Bats fly. Bats fly high.")
    assert owner.patch(f"/api/corpora/{corpus.pk}/", {"queue_order": "variety"}).status_code == 200
    assert texts()[0] == "Goodness!"
    assert Job.objects.filter(kind="order-queue").count() == 1
    work()
    first, second, *_, last = before = texts()
    assert ({first[:4], second[:4]}, last) == ({"Owls", "Bats"}, "Goodness!")

    import_text("Bats fly and owls hunt mice.")
    assert texts() == [*before, "Bats fly and owls hunt mice."]
    work()
    assert texts()[-1] == "Goodness!"
    assert Job.objects.filter(kind="order-queue").count() == 2
