"""Thirty members at a real server, on whichever database the tests use."""

import pytest

from benchmarks import answering
from tests.support.databases import installation


@pytest.mark.slow
def test_thirty_members_who_answer_at_once_lose_nothing(tmp_path, capsys):
    with installation(tmp_path) as env:
        assert answering.measure("Here", env.get("DATABASE_URL", ""), count=30, objects=1) == []
    _, members, answers, *_, errors, lost = capsys.readouterr().out.strip("| \n").split(" | ")
    assert (members, answers, errors, lost) == ("30", f"{30 * (26 + 13 + 3):,}", "0", "0")
