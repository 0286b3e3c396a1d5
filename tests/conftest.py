import pytest

from matrixapp.jobs.queue import LANES
from matrixapp.services.studies import create_study
from tests.support.studies import university


@pytest.fixture(autouse=True, scope="session")
def solve_at_once():
    """A submitted run is solved, in a real child process, before `submit` returns."""
    for lane in LANES.values():
        lane.huey.immediate = True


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
