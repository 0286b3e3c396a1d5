from decimal import Decimal

import pytest

from matrixapp.study.actions.typed_adds import TypedAdds
from matrixapp.study.errors import StudyError
from matrixapp.study.schema import Adds
from tests.support.acting import campus

CELL = TypedAdds(campus().axes())


@pytest.mark.parametrize(
    "text",
    [
        "Research +1; Demand -2.5",
        "research 1, y −2.5",
        "+1 Research and -2.5 on Demand",
        "Research: 1 Demand by -2.5",
    ],
)
def test_what_people_type_is_read_and_written_back(text):
    adds = CELL.read(text)
    assert adds == Adds(ratings={"Research": 1}, y=Decimal("-2.5"))
    assert CELL.text(adds) == "Research +1; Demand -2.5"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Reserch +1", "“Research”"),
        ("Research", "a name and a number"),
        ("y 1; Demand 2", "twice"),
        ("3", "a name"),
    ],
)
def test_what_is_unclear_is_refused(text, said):
    with pytest.raises(StudyError, match=said):
        CELL.read(text)
