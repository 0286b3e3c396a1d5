"""What the Plan page says of a plan against the roadmap that was accepted before it."""

from typing import NamedTuple

from matrixapp.services.runs.unpacked import UnpackedRun
from matrixapp.study.review.differences import Difference, differences, last_review, summary


class Differences(NamedTuple):
    title: str
    rows: list[Difference]
    remarks: list[str]  # what else the review changed


def differences_of(unpacked: UnpackedRun) -> Differences | None:
    """For templates/review/differences.html, as `differences`. None unless there are two plans to compare."""
    if unpacked.content.accepted is None or unpacked.result is None or unpacked.plan is None:
        return None
    found = differences(unpacked.content, unpacked.result.steps or [])
    remarks = [each.text for each in last_review(unpacked.content) if each.kind != "left-out"]
    return Differences(summary(found), found, remarks)
