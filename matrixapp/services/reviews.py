"""Keeping what happened in the first period of an accepted roadmap, and planning the rest from there."""

from collections.abc import Callable
from datetime import datetime
from functools import lru_cache

from django.contrib.auth.models import User

from matrixapp.models import Member, Review, Run, Scenario, Study
from matrixapp.services.history.journal import note
from matrixapp.services.locks import lock
from matrixapp.services.matrix.layout import flag_for_review
from matrixapp.services.runs.unpacked import unpack_run
from matrixapp.services.store.names import Names
from matrixapp.services.studies import create_study
from matrixapp.sheets.review.reading import read_review
from matrixapp.study.errors import StudyError
from matrixapp.study.format.files import to_json
from matrixapp.study.review.actuals import Actuals, read_actuals
from matrixapp.study.review.checks import checked_outcome, setting_of
from matrixapp.study.review.comparison import Comparison
from matrixapp.study.review.outcome import Outcome, Setting
from matrixapp.study.review.remaining import study_after


@lru_cache(maxsize=2)
def _planned(run: Run, created: datetime) -> Outcome:
    unpacked = unpack_run(run)
    steps = unpacked.result.steps if unpacked.result else None
    return Outcome(setting_of(unpacked.content, steps or []), Actuals())


def planned_outcome(run: Run) -> Outcome:
    """Or a StudyError that says why the run cannot be reviewed."""
    if run.accepted is None:
        raise StudyError("Only an accepted plan can be reviewed. Accept it first.")
    return _planned(run, run.created)  # the time tells apart runs of a restored database


def review_of(run: Run) -> Review | None:
    return run.reviews.select_related("author").first()


def _actuals(review: Review | None) -> Actuals:
    return read_actuals(review.actuals) if review else Actuals()


def comparison_of(run: Run) -> Comparison:
    planned, actuals = planned_outcome(run), _actuals(review_of(run))
    return Comparison(planned, planned if actuals == Actuals() else Outcome(planned.setting, actuals))


def _store(run: Run, author: User, actuals: Actuals) -> None:
    fields = {"actuals": to_json(actuals).decode(), "author": author}
    run.reviews.update_or_create(period=planned_outcome(run).setting.period, defaults=fields)


def save_review(*, run: Run, author: User, change: Callable[[Setting, Actuals], Actuals]) -> None:
    """`change` is given what has been entered so far, by anyone. Nothing is stored unless it is all right."""
    setting = planned_outcome(run).setting
    with lock(run.scenario.study_id, recorded=False):
        review = review_of(run)
        actuals = change(setting, before := _actuals(review))
        if review is None or actuals != before:
            checked_outcome(setting, actuals)
            _store(run, author, actuals)
            note(run.scenario.study, f"Scenario {run.scenario.name}", f"Reviewed {setting.period}")


def import_actuals(*, run: Run, author: User, data: bytes) -> list[str]:
    """From a table or from JSON. It returns notes on what was left out."""
    reading = read_review(data, planned_outcome(run).setting, _actuals(review_of(run)))
    save_review(run=run, author=author, change=reading.applied)
    return reading.notes


def _hand_on(old: Study, new: Study) -> None:
    """The same people with the same roles, and the same look for their slides."""
    Member.objects.bulk_create(
        Member(study=new, user_id=each.user_id, role=each.role) for each in old.members.all()
    )
    for template in old.slide_templates.all():
        new.slide_templates.create(name=template.name, content=template.content)


def plan_the_rest(*, run: Run, author: User, name: str) -> Scenario:
    """A new study of the remaining periods. It keeps the owner, so nobody gains a right by making it."""
    if not name.strip():
        raise StudyError("Give the new study a name.")
    outcome, old = comparison_of(run).actual, run.scenario.study
    made = create_study(owner=old.owner, content=study_after(outcome, name))
    with lock(made.study_id, recorded=False):
        _hand_on(old, made.study)
        keys = Names(made.study).object_keys
        flag_for_review(made.study, [keys[each] for each in outcome.surprises if each in keys])
    with lock(old.pk, recorded=False):
        if not run.reviews.exists():
            _store(run, author, outcome.actuals)
        run.reviews.update(follow_up=made.study)
        note(
            old,
            f"Scenario {run.scenario.name}",
            f"Planned the periods after {outcome.setting.period}: {name}",
        )
    return made
