"""Weights as the JSON that the command line, the API and Python share."""

from decimal import Decimal
from typing import Any

from matrixapp.sheets.comparisons.members import WeighedTables
from matrixapp.study.numbers.exact import rounded
from matrixapp.study.schema import Comparison
from matrixapp.study.weighing.weights import Clash, GroupWeighing, Weighing
from matrixapp.study.wording.comparisons import comparison_text

RATIO_PLACES = 4


def _answer_fields(answer: Comparison) -> dict[str, Any]:
    return {"more": answer.more, "less": answer.less, "times": answer.times, "text": comparison_text(answer)}


def _clash_fields(clash: Clash) -> dict[str, Any]:
    return {"given": _answer_fields(clash.given), "fitting": _answer_fields(clash.fitting)}


def _weighing_fields(weighing: Weighing) -> dict[str, Any]:
    ratio = weighing.consistency_ratio
    return {
        "weights": weighing.weights,
        "consistency_ratio": None if ratio is None else rounded(Decimal(ratio), RATIO_PLACES),
    }


def group_fields(group: GroupWeighing) -> dict[str, Any]:
    members = [
        {"name": name, **_weighing_fields(own), "clashes": list(map(_clash_fields, own.clashes))}
        for name, own in group.members.items()
    ]
    return {**_weighing_fields(group.together), "members": members}


def weights_fields(weighed: WeighedTables) -> dict[str, Any]:
    """Numbers are ints and Decimals, which `to_json` writes exactly."""
    return {"method": weighed.method, **group_fields(weighed.weighing), "notes": weighed.notes}
