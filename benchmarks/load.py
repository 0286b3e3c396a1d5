"""Users editing and solving at once on loopback: latencies, errors and lost edits, as a Markdown table.

With DATABASE_URL set to an empty PostgreSQL database, two servers and two workers share only that, and take
turns with a server on SQLite, so that both meet the same state of the machine.
Each user counts up in a cell of their own and in one that their team shares. An edit is lost if a cell ends
at anything but the number of edits that the server said it had saved.
"""

import argparse
import json
import math
import os
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from operator import methodcaller
from typing import Any
from urllib.request import Request, urlopen

import numpy as np

CSRF = "x" * 32
SAVE, MOST_RATIO = "Save a cell", 2  # the target: SQLite's 95% against PostgreSQL's
TURN_SECONDS = 15
PAUSE_SECONDS = 1.0  # the longest between one user's actions


class User:
    def __init__(self, url: str, given: dict[str, Any]) -> None:
        self.url = url
        self.given = given
        self.home = f"/scenarios/{given['scenario']}/"
        self.times: dict[str, list[float]] = defaultdict(list)
        self.saved: Counter[str] = Counter()
        self.texts = {"own": "", "shared": ""}  # as last seen; a blank size is 1
        self.told = 0
        self.errors: list[str] = []
        self.draw = random.Random(given["scenario"])

    def call(self, path: str, body: bytes | None = None) -> bytes:
        headers = {"Authorization": f"Bearer {self.given['token']}", "Content-Type": "application/json"}
        headers["Cookie"] = f"stratmatrix_session={self.given['session']}; stratmatrix_csrf={CSRF}"
        with urlopen(Request(self.url + path, body, headers | {"X-CSRFToken": CSRF}), timeout=120) as answer:
            if "/sign-in/" in answer.url:
                raise ValueError("signed out")
            return bytes(answer.read())

    def edit(self, cell: str) -> None:
        # No two users send the same text, since the server rightly lets an equal one pass.
        text = f"{int(float(self.texts[cell] or 1)) + 1}.{self.given['scenario']:03}1"
        sent = {"row": str(self.given[cell][0]), "column": "size", "text": text, "was": self.texts[cell]}
        if faults := json.loads(self.call(f"{self.home}objects/", json.dumps([sent]).encode()))["faults"]:
            if cell == "own" or faults[0]["theirs"] is None:
                raise ValueError(faults[0]["message"])
            text = faults[0]["theirs"]
            self.told += 1
        else:
            self.saved[cell] += 1
        self.texts[cell] = text

    def solve(self) -> None:
        run = json.loads(self.call(f"/api/v1/studies/{self.given['scenario']}/runs", b""))
        while run["state"] in ("queued", "running"):
            run = json.loads(self.call(f"/api/v1/runs/{run['id']}?wait=1"))
        if (status := json.loads(self.call(f"/api/v1/runs/{run['id']}/result"))["status"]) != "optimal":
            raise ValueError(f"a run ended as {status}")

    def work(self, seconds: float) -> None:
        actions = [
            ("Open the grid", lambda: self.call(f"{self.home}objects/")),
            (SAVE, lambda: self.edit("own")),
            (SAVE, lambda: self.edit("shared")),
            (SAVE, lambda: self.edit("shared")),
            ("Solve, to the result", self.solve),
            ("Open the plan", lambda: self.call(self.home)),
        ]
        end = time.monotonic() + seconds
        while time.monotonic() < end:
            for name, action in actions:
                time.sleep(self.draw.uniform(0, min(PAUSE_SECONDS, seconds / 10)))
                began = time.perf_counter()
                try:
                    action()
                except (OSError, ValueError) as error:
                    self.errors.append(f"{name}: {error}")
                self.times[name].append(time.perf_counter() - began)

    def lost(self, everyone: list["User"]) -> int:
        study = json.loads(self.call(f"/api/v1/studies/{self.given['scenario']}"))
        counts = {each["name"]: int(each.get("size", 1)) - 1 for each in study["objects"]}
        team = [each for each in everyone if each.given["shared"] == self.given["shared"]]
        expected = {"own": self.saved["own"]}
        expected |= {"shared": sum(each.saved["shared"] for each in team)} if team[0] is self else {}
        return sum(abs(count - counts[self.given[cell][1]]) for cell, count in expected.items())


@contextmanager
def served(postgres: str, *setup: object) -> Iterator[list[tuple[str, Any]]]:
    """On SQLite, unless `postgres` is a database's URL.

    `setup` is a module and its arguments. It fills the database and prints a list, whose entries take turns
    at the servers' addresses.
    """
    urls = []
    with ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        env = os.environ | {"DJANGO_SETTINGS_MODULE": "matrixapp.settings", "STRATMATRIX_DATA_DIR": folder}
        env |= {"STRATMATRIX_LOG_LEVEL": "WARNING", "DATABASE_URL": postgres}
        filling = [sys.executable, "-m", *map(str, setup)]
        listed = json.loads(subprocess.run(filling, env=env, check=True, stdout=subprocess.PIPE).stdout)
        serve = ["serve", "--no-browser", "--port", "0"]
        for number, words in enumerate([[*serve, "--no-worker"], ["worker"]] * 2 if postgres else [serve]):
            own = env | {"STRATMATRIX_DATA_DIR": f"{folder}/{number}"} if postgres else env
            command = [sys.executable, "-m", "matrixapp", *words]
            process = stack.enter_context(
                subprocess.Popen(command, env=own, stdout=subprocess.PIPE, text=True)
            )
            stack.callback(process.terminate)
            first = next(iter(process.stdout or ()))
            urls += [word.rstrip("/") for word in first.split() if word.startswith("http://")]
        yield [(urls[number % len(urls)], given) for number, given in enumerate(listed)]


@contextmanager
def site(users: int, objects: int, postgres: str) -> Iterator[list[User]]:
    with served(postgres, "benchmarks.load_setup", users, objects) as listed:
        yield [User(url, given) for url, given in listed]


def databases() -> dict[str, str]:
    """By name, the `postgres` of each that can be tried."""
    return {"SQLite": ""} | ({"PostgreSQL": url} if (url := os.environ.get("DATABASE_URL")) else {})


def report(database: str, users: list[User]) -> float:
    """Returns the time that 95% of saves kept to."""
    print(f"\n| {database} | Count | Median, ms | 95%, ms | Worst, ms |\n|---|--:|--:|--:|--:|")
    times = {}
    for name in users[0].times:
        times[name] = [1000 * each for user in users for each in user.times[name]]
    for name, taken in times.items():
        figures = " | ".join(f"{each:,.0f}" for each in np.percentile(taken, [50, 95, 100]))
        print(f"| {name} | {len(taken):,} | {figures} |")
    errors = [error for user in users for error in user.errors]
    lost = sum(user.lost(users) for user in users)
    saved, told = sum(user.saved.total() for user in users), sum(user.told for user in users)
    print(f"\n{saved:,} edits saved, {told:,} told of a clash, {lost} lost; {len(errors)} errors")
    if lost or errors:
        raise SystemExit("\n".join(errors[:20]) or "Edits were lost.")
    return float(np.percentile(times[SAVE], 95))


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--users", type=int, default=20, help="default: 20")
    parser.add_argument("--seconds", type=float, default=60, help="default: 60")
    parser.add_argument("--objects", type=int, default=100, help="in each study (default: 100)")
    arguments = parser.parse_args(argv)
    turns = math.ceil(arguments.seconds / TURN_SECONDS)
    with ExitStack() as stack:
        sites = {
            name: stack.enter_context(site(arguments.users, arguments.objects, url))
            for name, url in databases().items()
        }
        for users in list(sites.values()) * turns:
            with ThreadPoolExecutor(len(users)) as pool:
                list(pool.map(methodcaller("work", arguments.seconds / turns), users))
        ours, *peer = (report(name, users) for name, users in sites.items())
    if peer:
        print(
            f"\n95% of saves, SQLite against PostgreSQL: {ours / peer[0]:.2f} (target: at most {MOST_RATIO})"
        )


if __name__ == "__main__":
    main()
