"""Finding a user and their study in the database, once Django is set up."""

from typing import Any

from django.contrib.auth import get_user_model

from matrixapp.study.errors import StudyError, quoted


def user_named(username: str) -> Any:
    if (user := get_user_model().objects.filter(username=username).first()) is None:
        raise StudyError(f"There is no user {quoted(username)}. `stratmatrix createsuperuser` makes one.")
    return user


def scenario_named(user: Any, wanted: str) -> Any:
    """The first of a study that the user owns, given by its name or number."""
    studies = user.studies.filter(deleted=None)
    found = list(studies.filter(name=wanted)) or list(studies.filter(pk=wanted) if wanted.isdecimal() else ())
    if len(found) != 1:
        owned = ", ".join(f"{study.pk} {quoted(study.name)}" for study in studies[:30]) or "none"
        raise StudyError(
            f"{user} has {len(found) or 'no'} studies called {quoted(wanted)}. Give a name or a "
            f"number; the studies are: {owned}."
        )
    return found[0].scenarios.first()
