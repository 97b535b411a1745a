import pytest

# Model-labelled.
BLOCKS = """# ::snt Stack blocks.
(s / stack-20 :ARG1 (b / block :size 3))

# ::snt Stack towers.
(s / stack-20 :ARG1 (t / tower))
"""


@pytest.fixture
def route(corpus):
    return f"/api/corpora/{corpus.pk}/"


@pytest.fixture
def blocks(import_text, corpus):
    import_text(BLOCKS, state="done")
    return list(corpus.sentences.all())


@pytest.fixture
def colleague(log_in, corpus):
    client = log_in("colleague")
    corpus.memberships.create(user=client.user, role="manager")
    return client


@pytest.fixture
def warnings(owner):
    def warnings(sentence):
        findings = owner.get(f"/api/sentences/{sentence.pk}/").json()["revision"]["view"]["findings"]
        return sorted(each["code"] for each in findings if each["code"].startswith("unknown"))

    return warnings
