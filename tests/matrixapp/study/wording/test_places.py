"""A place and a move have one name each, in any script."""

import pytest

from matrixapp.study.wording.direction import arrow, with_marks, without_isolates
from matrixapp.study.wording.results import move_text, place

DOGS, STARS = "כלבים", "כוכבים"


def test_being_in_no_area_is_named_by_the_kind_of_study():
    assert [place(None, kind) for kind in ("matrix", "selection")] == ["Outside", "Not chosen"]
    assert place("Invest", "selection") == "Invest"


@pytest.mark.parametrize(
    ("origin", "to", "kind", "text"),
    [
        ("Harvest", "Invest", "matrix", "Harvest → Invest"),
        ("Harvest", None, "matrix", "Harvest → Outside"),
        (None, "Invest", "matrix", "Outside → Invest"),
        ("Invest", "Invest", "matrix", "Stays in Invest"),
        (None, None, "matrix", "Stays outside"),
        (None, "Capital", "selection", "Capital"),
        (None, None, "selection", "Not chosen"),
        ("Capital", None, "selection", "Capital → Not chosen"),
    ],
)
def test_the_text_of_a_move(origin, to, kind, text):
    assert move_text(origin, to, kind) == text


def test_right_to_left_names_are_isolated_and_no_others():
    text = move_text(DOGS, STARS)
    assert text == f"\u2066\u2068{DOGS}\u2069 → \u2068{STARS}\u2069\u2069"
    assert without_isolates(text) == f"{DOGS} → {STARS}"
    assert f"{DOGS}\u200e → \u200e{STARS}" in with_marks(text)
    assert arrow("Café", "研究") == "Café → 研究"
