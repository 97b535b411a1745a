import pytest

from amrweb.worker.lanes import Lane, Load, in_turn


def light(owner):
    return Lane("short", owner, False)


def heavy(owner):
    return Lane("short", owner, True)


def long(owner):
    return Lane("long", owner, False)


def load(running=(), fresh=(), **more):
    return Load({"short": 1, "long": 2}, [*running, *fresh], fresh, cores=2, **more)


CROWD = [heavy(owner) for owner in range(10, 16)]


@pytest.mark.parametrize(
    ("lane", "present", "starts"),
    [
        (light(1), load([*CROWD, long(1), long(2)], over_budget=True), True),
        (light(1), load([heavy(1), light(1)]), True),
        (light(1), load([light(1), light(1)]), False),
        (light(1), load([*CROWD, light(1)]), False),
        (light(1), load(fresh=[light(1)]), False),
        (light(1), load(fresh=[light(2)]), True),
        (light(1), load(fresh=[light(2), light(3)]), False),
        (light(1), load([light(owner) for owner in range(2, 26)]), False),
        (heavy(1), load([heavy(2)]), True),
        (heavy(1), load([heavy(1)]), False),
        (heavy(1), load(CROWD), False),
        (heavy(1), load([heavy(2)], over_budget=True), False),
        (heavy(1), load(over_budget=True), True),
        (long(1), load([*CROWD, long(1)], over_budget=True), True),
        (long(1), load([long(2), long(3)]), False),
    ],
)
def test_what_may_start(lane, present, starts):
    assert present.admits(lane) is starts


def test_light_jobs_go_first_and_then_whoever_has_had_least():
    waiting = [long(1), long(2), heavy(3), light(4), light(5), light(6)]
    order = in_turn(waiting, load([long(1), light(4)]), {light(5): 20, light(6): 10, long(2): 5})
    assert order == [light(6), light(5), light(4), heavy(3), long(2), long(1)]
