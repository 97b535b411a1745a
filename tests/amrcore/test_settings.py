from dataclasses import dataclass, field

import pytest

from amrcore.errors import TrainingError
from amrcore.settings import overridden


@dataclass(frozen=True)
class Settings:
    rounds: int = field(default=3, metadata={"least": 1})
    share: float = field(default=0.5, metadata={"most": 1})
    rate: float = 0.1
    loss: str = field(default="svm", metadata={"choices": ("svm", "ramp")})
    parts: tuple[str, ...] = field(default=("a",), metadata={"choices": ("a", "b")})
    tune: bool = True


def test_json_values_take_the_types_of_the_defaults():
    changed = overridden(Settings(), {"share": 1, "parts": ["b", "a"], "tune": False}, "The parser")
    assert changed == Settings(share=1.0, parts=("b", "a"), tune=False)
    assert type(changed.share) is float


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"round": 1}, "The parser has no setting 'round': choose from rounds, share, rate, loss, parts, tune"),
        ({"rounds": 0}, "The setting rounds must be at least 1, not 0"),
        ({"rounds": True}, "The setting rounds must be of type int, not True"),
        ({"share": 2}, "The setting share must be from 0 to 1, not 2.0"),
        ({"rate": float("nan")}, "The setting rate must be at least 0, not nan"),
        ({"rate": float("inf")}, "The setting rate must be at least 0, not inf"),
        ({"loss": "hinge"}, "The setting loss must be one of svm, ramp, not 'hinge'"),
        ({"parts": ["c"]}, "The setting parts must list some of a, b, not ('c',)"),
        ({"parts": "a"}, "The setting parts must be of type list, not 'a'"),
    ],
)
def test_a_wrong_setting_is_named(changes, message):
    with pytest.raises(TrainingError) as caught:
        overridden(Settings(), changes, "The parser")
    assert str(caught.value) == message


def test_a_setting_has_the_fields_name_beside_its_released_one():
    assert overridden(Settings(), {"epochs": 2, "learning_rate": 0.5}, "It") == Settings(rounds=2, rate=0.5)
    with pytest.raises(TrainingError, match="rounds and epochs are one setting"):
        overridden(Settings(), {"epochs": 2, "rounds": 3}, "It")
