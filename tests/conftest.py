import pytest

from matrixapp.services.studies import create_study
from tests.studies import university


@pytest.fixture
def owner(django_user_model):
    return django_user_model.objects.create_user("owner")


@pytest.fixture
def scenario(owner):
    """The university, stored."""
    return create_study(owner=owner, content=university())


@pytest.fixture
def visitor(client, owner):
    """A client signed in as the owner."""
    client.force_login(owner)
    return client
