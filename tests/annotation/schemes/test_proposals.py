import pytest

STACK = {"name": "stack.20", "description": "pile up", "roles": {"arg1": "the blocks"}}


@pytest.fixture
def propose(member, route):
    return lambda **fields: member.post(route + "proposals/", STACK | fields)


def test_a_proposal_counts_once_it_is_accepted(blocks, propose, owner, member, colleague, corpus, warnings):
    def looked_up():
        answer = member.get(f"/api/frames/?word=stacks&corpus={corpus.pk}").json()
        return [each["label"] for each in answer["frames"] if "up" not in each["label"]], [
            each["name"] for each in answer["proposals"]
        ]

    proposal = propose(sentence=blocks[1].pk).json()
    assert (proposal["name"], proposal["roles"]) == ("stack-20", {":ARG1": "the blocks"})
    assert propose(sentence=blocks[1].pk).json()["id"] == proposal["id"]
    assert (looked_up(), warnings(blocks[1])) == ((["stack-01"], ["stack-20"]), ["unknown-frame"])
    address = f"/api/proposals/{proposal['id']}/"
    assert owner.patch(address, {"state": "accepted", "description": "heap"}).json()["description"] == "heap"
    assert (looked_up(), warnings(blocks[1])) == ((["stack-01", "stack-20"], []), [])
    assert "owner has accepted" in colleague.patch(address, {"state": "declined"}).json()["message"]
    assert member.delete(address).status_code == 409


def test_a_declined_one_keeps_its_answer(propose, owner, member, route, corpus):
    owner.patch(f"/api/proposals/{propose().json()['id']}/", {"state": "declined", "answer": "Use stack-01."})
    (listed,) = member.get(route + "proposals/").json()["results"]
    assert (listed["state"], listed["answer"], corpus.scheme_revisions.count()) == ("declined", "Use stack-01.", 0)


def test_a_manager_accepts_only_what_they_have_seen_and_replaces_only_on_purpose(propose, owner):
    seen = propose(name="stack-01").json()["id"]
    amended = propose(name="stack-01", description="something else").json()["id"]
    assert owner.patch(f"/api/proposals/{seen}/", {"state": "accepted"}).status_code == 404
    assert owner.patch(f"/api/proposals/{amended}/", {"state": "accepted"}).status_code == 409
    assert owner.patch(f"/api/proposals/{amended}/", {"state": "accepted", "replace": True}).status_code == 200


@pytest.mark.parametrize("fields", [{"name": "stack"}, {"name": "a b-01"}, {"roles": {"a b": ""}}, {"name": "go-00"}])
def test_a_faulty_one_is_refused(propose, fields):
    assert propose(**fields).status_code == 400
