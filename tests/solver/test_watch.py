import threading

import pytest

from matrixapp.study.model.compile import Compiled
from solver import watch
from solver.result import MethodError, Result, Status
from tests.support.studies import university


def test_a_solver_that_ignores_its_limit_is_left_behind(monkeypatch):
    release = threading.Event()

    def stubborn(problem, progress, **settings):
        progress(Result(Status.FEASIBLE, value=5, bound=9))
        release.wait()

    monkeypatch.setattr(watch, "solve", stubborn)
    search = watch.Watched(None, time_limit=0.2)
    assert (search.wait().value, search.abandoned) == (5, True)
    release.set()


def test_the_threads_error_reaches_the_caller():
    with pytest.raises(MethodError):
        watch.Watched(Compiled(university()).problem, time_limit=60, method="bissa").wait()
