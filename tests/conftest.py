from collections import defaultdict

import pytest
from django.test import Client

from matrixapp.jobs.queue import LANES
from matrixapp.services.accounts.people import issue_token
from matrixapp.services.studies import create_study
from tests.support.studies import university

QUICK_SEEDS = 2


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="no browser, no slow test, and a few seeds of each")


def pytest_ignore_collect(collection_path, config):
    return True if config.getoption("quick") and collection_path.name == "browser" else None


def pytest_collection_modifyitems(config, items):
    if not config.getoption("quick"):
        return
    kept, left_out, seeds = [], [], defaultdict(set)
    for item in items:
        seed = item.callspec.params.get("seed") if hasattr(item, "callspec") else None
        tried = seeds[item.function]
        if len(tried) < QUICK_SEEDS:
            tried.add(seed)
        is_quick = seed in tried and not item.get_closest_marker("slow")
        (kept if is_quick else left_out).append(item)
    config.hook.pytest_deselected(items=left_out)
    items[:] = kept


@pytest.fixture(autouse=True, scope="session")
def solve_at_once():
    """A submitted run is solved, in a real child process, before `submit` returns."""
    for lane in LANES.values():
        lane.huey.immediate = True


@pytest.fixture(autouse=True)
def wordless_form_tokens(monkeypatch):
    """Still random, but none spells a name or a number that a test expects to be absent from a page."""
    monkeypatch.setattr("django.middleware.csrf.CSRF_ALLOWED_CHARS", "jqxz")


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


@pytest.fixture
def program(owner):
    """A client with the owner's API token."""
    return Client(headers={"Authorization": f"Bearer {issue_token(user=owner, name='test')}"})
