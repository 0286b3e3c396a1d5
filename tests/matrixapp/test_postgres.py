"""DATABASE_URL, and installing without a driver."""

import socket
import subprocess
import sys
import tomllib
from urllib.parse import urlsplit

import pytest
from packaging.requirements import Requirement

from matrixapp.database import database_settings
from matrixapp.study.errors import StudyError
from tests.support.databases import installation, on_sqlite, postgres_only, sqlite_only
from tests.support.server import Server
from tests.support.studies import ROOT

# As on Windows on ARM: psycopg is there, but finds no library to work with.
NO_LIBPQ = """
import sys
sys.modules["psycopg_binary"] = None
from matrixapp.cli.main import main
sys.exit(main())
"""


@pytest.mark.parametrize(
    ("url", "expected"),
    [
        ("postgres://anna:p%40ss@db/plans", ("anna", "p@ss", "db", "", "plans")),
        ("postgresql://%2Frun%2Fpostgresql/plans", ("", "", "/run/postgresql", "", "plans")),
        ("postgresql://a@one:5432,[::1]:5433,three/plans", ("a", "", "one,::1,three", "5432,5433,", "plans")),
        ("postgresql:///plans?host=one,two&port=6432", ("", "", "one,two", "6432", "plans")),
    ],
)
def test_a_url_is_read_as_postgresql_reads_it(tmp_path, url, expected):
    database = database_settings(url, tmp_path)
    assert tuple(database[key] for key in ("USER", "PASSWORD", "HOST", "PORT", "NAME")) == expected
    assert ("target_session_attrs" in database["OPTIONS"]) == ("," in database["HOST"])


def test_a_urls_own_options_stand(tmp_path):
    options = {"sslmode": "require", "connect_timeout": "30", "target_session_attrs": "primary"}
    url = "postgresql://one,two/plans?" + "&".join(map("=".join, options.items()))
    assert database_settings(url, tmp_path)["OPTIONS"] == options


@pytest.mark.parametrize(("ending", "cause"), [("%zz@db/plans", "Percent-encode"), ("@db", "no database")])
def test_a_bad_url_is_refused_without_showing_its_password(tmp_path, ending, cause):
    with pytest.raises(StudyError, match=cause) as refused:
        database_settings(f"postgresql://anna:orchard{ending}", tmp_path)
    assert "orchard" not in str(refused.value)


@postgres_only
def test_of_several_hosts_the_one_that_answers_is_used(tmp_path):
    with socket.socket() as deaf, installation(tmp_path / "data") as env:
        deaf.bind(("127.0.0.1", 0))
        parts = urlsplit(env["DATABASE_URL"])
        user, at, host = parts.netloc.rpartition("@")
        url = parts._replace(netloc=f"{user}{at}127.0.0.1:{deaf.getsockname()[1]},{host}").geturl()
        with Server(tmp_path, "--no-worker", env=env, DATABASE_URL=url) as server:
            assert server.ask("/health/?only=server")[0] == 200  # which writes through Django and Huey


@pytest.mark.parametrize(
    ("system", "machine", "binary"),
    [
        ("win32", "ARM64", False),
        ("win32", "AMD64", True),
        ("darwin", "arm64", True),
        ("linux", "aarch64", True),
    ],
)
def test_the_binary_driver_is_required_wherever_it_has_a_wheel(system, machine, binary):
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    place = {"sys_platform": system, "platform_machine": machine}
    needed = [each for each in map(Requirement, listed) if not each.marker or each.marker.evaluate(place)]
    assert any(each.name == "psycopg" for each in needed)
    assert any("binary" in each.extras for each in needed) == binary


@pytest.mark.slow
@sqlite_only
def test_without_a_driver_sqlite_works_and_postgresql_says_what_to_install(tmp_path):
    program, env = [sys.executable, "-c", NO_LIBPQ], on_sqlite(tmp_path / "data") | {"PSYCOPG_IMPL": "binary"}
    with Server(tmp_path, "--no-worker", env=env, program=program) as server:
        assert server.ask("/health/?only=server")[0] == 200
    env["DATABASE_URL"] = f"postgresql:///plans?host={tmp_path}"
    done = subprocess.run([*program, "worker"], env=env, capture_output=True, text=True, check=False)
    assert (done.returncode, "driver cannot be loaded" in done.stderr) == (2, True), done.stderr
