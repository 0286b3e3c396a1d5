"""Bad periods, or a bad key that speaks of them, are refused before any work, with the cause."""

import pytest

from benchmarks import products
from matrixapp.study.errors import StudyError
from matrixapp.study.format.sizes import TooLargeError
from matrixapp.study.model.options import Options
from matrixapp.study.model.routes.table import RouteTable
from tests.support.studies import study_of
from tests.test_benchmarks import read

YEARS = [{"name": "2027"}, {"name": "2028"}]
MOVE = {"object": "Quay", "to": "Done", "cost": 1}
BUDGET = {"name": "Budget", "measure": "cost"}
DONE = {"object": "Quay", "areas": ["Done"]}


def works(**parts):
    objects = [{"name": "Quay"}, {"name": "Shed"}]
    whole = {"format": 1, "name": "Works", "areas": [{"name": "Done"}], "objects": objects, "periods": YEARS}
    return study_of(whole | parts)


def refusal(**parts):
    with pytest.raises(StudyError) as caught:
        works(**parts)
    return str(caught.value)


@pytest.mark.parametrize(
    ("parts", "said"),
    [
        ({"periods": YEARS * 2}, ["“2027”"]),
        ({"periods": [{"name": "2027", "weight": -1}]}, ["“2027”", "cannot be negative"]),
        ({"periods": [{"name": str(k)} for k in range(61)]}, ["61", "at most 60"]),
        ({"moves": [MOVE | {"earliest": "2029"}]}, ["Quay to Done", "no period “2029”"]),
        ({"moves": [MOVE | {"earliest": "2028", "latest": "2027"}]}, ["“2028”, comes after its latest"]),
        ({"moves": [MOVE | {"later": [{}, {}]}]}, ["Quay to Done", "takes 3 periods, and the plan has 2"]),
        ({"moves": [MOVE | {"later": [{"cost": [3, 2, 1]}]}]}, ["Quay to Done", "cost in period 2"]),
        ({"limits": [BUDGET | {"max": {"2030": 1}}]}, ["“Budget”", "“2030”"]),
        ({"limits": [BUDGET | {"max": {}}]}, ["“Budget”", "names no period"]),
        ({"limits": [BUDGET | {"max": {"2027": 1}, "carry_over": True}]}, ["needs a max for “2028”"]),
        ({"limits": [BUDGET | {"max": 1, "carry_over": True}]}, ["a number for each period"]),
        ({"objects": [{"name": "Quay", "drift": {"x": 1}}]}, ["“Quay”", "no matrix"]),
        ({"accepted": [{"object": "Quay", "to": "Done"}]}, ["Accepted step 1", "give its period"]),
        ({"accepted": [{"object": "Quay", "period": "2027"}]}, ["give an object with to"]),
    ],
)
def test_a_fault_is_named_with_its_place(parts, said):
    message = refusal(**parts)
    assert all(each in message for each in said), message


@pytest.mark.parametrize(
    "parts",
    [
        {"moves": [MOVE | {"latest": "2027"}]},
        {"moves": [MOVE | {"later": [{}]}]},
        {"limits": [BUDGET | {"max": {"2027": 1}}]},
        {"rules": [{"name": "Order", "if": DONE, "then": DONE | {"object": "Shed"}, "before": True}]},
        {"accepted": []},
    ],
)
def test_a_key_of_periods_needs_them(parts):
    assert works(**parts).periods
    assert "needs periods, and the study has none" in refusal(periods=[], **parts)


@pytest.mark.parametrize(
    ("shape", "counts", "said"),
    [
        ("years", (3000, 60), "ways through its 60 periods"),
        ("steered", (10, 20), "ways across the matrix by actions in 20 periods"),
        ("steered", (10_000, 2), "choices in 2 periods"),
    ],
)
def test_a_model_past_the_size_limit_is_refused_before_it_is_built(shape, counts, said, monkeypatch):
    monkeypatch.setattr(RouteTable, "_idle_tracks", None)
    with pytest.raises(TooLargeError, match=said):
        Options(read(products.SHAPES[shape](*counts))).measure("value")
