"""Sharing a study, inviting users, and their tokens for the API."""

import secrets
from datetime import timedelta
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import DatabaseError, transaction
from django.utils import timezone

from matrixapp.models import Member, Study, Token
from matrixapp.services.accounts.lockouts import let_in
from matrixapp.services.accounts.setup import digest_of
from matrixapp.services.history.journal import note
from matrixapp.services.locks import locked
from matrixapp.services.upkeep.outages import impatiently, outage_of
from matrixapp.study.errors import StudyError, quoted


@locked
def share(*, study: Study, username: str, role: str) -> None:
    """Give the user that role; a blank one takes the study away."""
    alike = list(User.objects.filter(username__iexact=username))
    user = next((each for each in alike if each.username == username or len(alike) == 1), None)
    if user is None:
        raise StudyError(f"There is no user {quoted(username)}. An administrator can invite them.")
    if user.pk == study.owner_id:
        raise StudyError(f"{user.username} made this study, and stays an owner of it.")
    if role not in ("", *Member.Role.values):
        raise StudyError(f"There is no role {quoted(role)}.")
    if role:
        study.members.update_or_create(user=user, defaults={"role": role})
    else:
        study.members.filter(user=user).delete()
    note(
        study,
        "Sharing",
        f"{user.username}: {Member.Role(role).label.lower() if role else 'no longer shared'}",
    )


@transaction.atomic
def invite(*, username: str, administrator: bool) -> User:
    """A user who has no password until they follow a link."""
    user = User(
        username=User.normalize_username(username), is_staff=administrator, is_superuser=administrator
    )
    user.set_unusable_password()
    if User.objects.filter(username__iexact=user.username).exists():
        raise StudyError(f"There is a user {quoted(username)} already.")
    try:
        user.full_clean()
    except ValidationError:
        raise StudyError(
            "A username has up to 150 letters, digits and the signs @ . + - _, and no spaces."
        ) from None
    user.save()
    return user


@transaction.atomic
def lock_out(*, user: User) -> None:
    """End the user's password, sessions, tokens and earlier links, ready for a new link."""
    user.set_unusable_password()
    user.save(update_fields=["password"])


def _password_is_new(user: User) -> bool:
    """Not merely hashed anew, which Django does on signing in, and for which it does not keep `_password`."""
    if user.has_usable_password():
        return getattr(user, "_password", None) is not None
    return User.objects.filter(pk=user.pk).exclude(password=user.password).exists()


def before_saving_user(instance: User, **_: Any) -> None:
    """Whoever knew the old password may have made a token, and wrong guesses at it no longer matter."""
    if instance.pk and _password_is_new(instance):
        instance.tokens.all().delete()
        let_in(user=instance)


def set_active(*, user: User, active: bool) -> None:
    User.objects.filter(pk=user.pk).update(is_active=active)


def issue_token(*, user: User, name: str) -> str:
    """The secret, which cannot be shown again."""
    secret = f"smx_{secrets.token_urlsafe(30)}"
    user.tokens.create(name=name, digest=digest_of(secret))
    return secret


def revoke_token(*, user: User, key: int) -> None:
    user.tokens.filter(pk=key).delete()


def _note_use(token: Token) -> None:
    """A call that only reads neither waits nor fails for this: a later call notes it instead."""
    try:
        with impatiently():
            Token.objects.filter(pk=token.pk).update(used=timezone.now())
    except DatabaseError as error:
        if outage_of(error) is None:
            raise


def user_with(secret: str) -> User | None:
    token = (
        Token.objects.filter(digest=digest_of(secret), user__is_active=True).select_related("user").first()
    )
    if token and (token.used is None or timezone.now() - token.used > timedelta(minutes=1)):
        _note_use(token)
    return token.user if token else None
