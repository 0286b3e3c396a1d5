"""A signed-in client for each role in a study."""

from django.contrib.auth.models import User
from django.test import Client

from matrixapp.services.accounts.people import share

ROLES = ("owner", "analyst", "decider", "viewer")
EDITORS = ("owner", "analyst")


def client_as(role, scenario):
    user = User.objects.create_user(f"another-{role}")
    share(study=scenario.study, username=user.username, role=role)
    client = Client()
    client.force_login(user)
    return client
