"""On SQLite one writer shuts out all others, so nothing that only reads may write, or lock as if to."""

import re

import pytest
from django.db import connection
from django.test import Client

from matrixapp.services.accounts.people import issue_token
from tests.matrixapp.views.test_access import EVERY, address, member  # noqa: F401 - a fixture
from tests.support.databases import sqlite_only

WRITING = re.compile(r"BEGIN IMMEDIATE|INSERT|UPDATE|DELETE")


@sqlite_only
@pytest.mark.usefixtures("transactional_db", "member")
def test_no_page_takes_the_write_lock(dairy, owner):
    owner.is_staff = owner.is_superuser = True
    owner.save()
    client = Client(headers={"Authorization": f"Bearer {issue_token(user=owner, name='test')}"})
    client.force_login(owner)
    client.get("/api/v1/studies")  # notes when the token was last used
    pages = [address(pattern, name, dairy) for pattern, name in EVERY if name != "health"]
    pages += [f"/admin/matrixapp/study/{dairy.study_id}/{action}/" for action in ("change", "delete")]
    statements = []
    connection.connection.set_trace_callback(statements.append)
    try:
        for page in pages:
            statements.clear()
            client.get(page)
            assert not list(filter(WRITING.match, statements)), page
        client.post(f"/scenarios/{dairy.pk}/limits/new/", {"max": "5"}, headers={"HX-Request": "true"})
        assert statements
        assert not list(filter(WRITING.match, statements))
    finally:
        connection.connection.set_trace_callback(None)
