"""A run's study and result, unpacked. The last few are kept, so that paging through a large plan is quick."""

from datetime import datetime
from functools import cached_property, lru_cache

from matrixapp.models import Run
from matrixapp.study.answer import Answer
from matrixapp.study.changes import Change, changes
from matrixapp.study.options import Options
from matrixapp.study.packing import unpacked_answer, unpacked_study

BLOBS = ("study_file", "result")  # defer these when listing runs


class Reading:
    def __init__(self, options: Options, result: Answer | None = None) -> None:
        self.options, self.content, self.result = options, options.study, result
        self.plan = result.plan if result else None

    @cached_property
    def changes(self) -> list[Change]:
        return [] if self.plan is None else changes(self.options, self.plan)


@lru_cache(maxsize=2)
def _options(key: int, created: datetime) -> Options:
    return Options(unpacked_study(Run.objects.values_list("study_file", flat=True).get(pk=key)))


@lru_cache(maxsize=2)
def _reading(key: int, created: datetime, version: int) -> Reading:
    result = Run.objects.values_list("result", flat=True).get(pk=key)
    return Reading(_options(key, created), None if result is None else unpacked_answer(result))


def read_run(run: Run) -> Reading:
    return _reading(run.pk, run.created, run.version)  # the time tells apart runs of a restored database
