"""The first administrator, created through a single-use link."""

import hashlib
import secrets

from django.contrib.auth.models import User
from django.db import transaction

from matrixapp.models import SetupLink
from matrixapp.study.errors import StudyError


def digest_of(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


@transaction.atomic
def issue_setup_token() -> str | None:
    """A token that replaces any earlier one, or None if there is a user already."""
    SetupLink.objects.all().delete()
    if User.objects.exists():
        return None
    token = secrets.token_urlsafe(24)
    SetupLink.objects.create(digest=digest_of(token))
    return token


def is_setup_token(token: str) -> bool:
    return SetupLink.objects.filter(digest=digest_of(token)).exists() and not User.objects.exists()


@transaction.atomic
def create_first_administrator(*, token: str, username: str, password: str) -> User:
    if not is_setup_token(token) or not SetupLink.objects.all().delete()[0]:
        raise StudyError("This link has been used already.")
    return User.objects.create_superuser(username, password=password)
