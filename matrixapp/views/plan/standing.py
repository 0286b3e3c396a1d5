"""Where the run on the Plan page stands among its scenario's runs."""

from dataclasses import dataclass

from matrixapp.models import Run, Scenario
from matrixapp.services.runs.unpacked import BLOBS, UnpackedRun, obstacle_of
from matrixapp.study.model.obstacles import obstacle


@dataclass(frozen=True)
class Standing:
    """A study that has no run yet counts as the latest, and as current."""

    latest: bool  # no run is newer
    current: bool  # the study has not changed since
    too_large: str  # why the study cannot be solved, if it cannot
    last_accepted: Run | None


def standing_of(scenario: Scenario, run: Run | None, unpacked: UnpackedRun) -> Standing:
    latest = run is None or not scenario.runs.filter(pk__gt=run.pk).exists()
    current = run is None or run.is_of(scenario)
    if latest and not current:
        too_large = obstacle_of(scenario)  # as the study is now
    elif unpacked.result or (run and run.is_active):
        too_large = ""
    else:
        too_large = obstacle(unpacked.options)
    return Standing(
        latest=latest,
        current=current,
        too_large=too_large,
        last_accepted=scenario.runs.exclude(accepted=None).order_by("-accepted").defer(*BLOBS).first(),
    )
