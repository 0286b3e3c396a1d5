"""Reaching PostgreSQL from its URL. The driver is loaded only here, so SQLite works without one."""

from importlib import import_module
from typing import Any

from matrixapp.study.errors import StudyError

SCHEMES = ("postgres://", "postgresql://")
CONNECT_SECONDS = 5  # for each host; the driver would wait two minutes


def driver() -> Any:
    try:
        return import_module("psycopg")
    except ImportError as error:
        raise StudyError(
            f"PostgreSQL's driver cannot be loaded: {str(error).splitlines()[0].rstrip('.')}. "
            'Run `pip install "psycopg[binary]"`. Where that is not to be had, as on Windows on ARM, '
            "put PostgreSQL's client library, libpq, on PATH."
        ) from None


def parameters(url: str, name: str = "DATABASE_URL") -> dict[str, Any]:
    """What the URL says, as libpq itself reads it. `name` is what an error calls the URL."""
    psycopg = driver()
    try:
        given: dict[str, Any] = psycopg.conninfo.conninfo_to_dict(url)
    except (psycopg.Error, UnicodeError):  # its words may quote the password
        raise StudyError(
            f"{name} is not a valid address. Percent-encode any signs in its password, "
            "and check the options after its question mark."
        ) from None
    if not given.get("dbname") and not given.get("service"):
        raise StudyError(f"{name} names no database. End it with /DATABASE.")
    defaults: dict[str, Any] = {"connect_timeout": CONNECT_SECONDS}
    if "," in given.get("host", ""):
        defaults["target_session_attrs"] = "read-write"  # pass over the standbys
    return defaults | given


def connect(url: str, name: str = "DATABASE_URL") -> Any:
    psycopg = driver()
    try:
        return psycopg.connect(**parameters(url, name), autocommit=True)
    except psycopg.Error as error:
        raise StudyError(f"Cannot reach the database of {name}: {str(error).splitlines()[0]}") from None
