"""A panel's members answering at once on loopback, with no pause: latencies and lost answers, in Markdown.

Each sends every answer on its own, as the page does. The panel is then closed, and an answer is lost if the
study's file does not hold what its member sent last. With DATABASE_URL set to an empty PostgreSQL database,
two servers share that in a second run.
"""

import argparse
import json
import random
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from http.client import HTTPConnection, HTTPResponse
from itertools import product
from typing import Any
from urllib.parse import urlencode, urlsplit

import numpy as np

from benchmarks.load import CSRF, databases, served

CHANGED = 0.1  # of the answers are given a second time


class Member:
    def __init__(self, url: str, given: dict[str, Any]) -> None:
        self.host, self.given = urlsplit(url).netloc, given
        self.draw = random.Random(given["name"])
        self.sent: dict[tuple[str, ...], tuple[str, Any]] = {}  # as `stored_answers` gives them
        self.seconds: list[float] = []
        self.errors: list[str] = []
        self.home = self.call("POST", "/panel/", {"link": given["secret"]})[0].headers["Location"]

    def call(self, method: str, path: str, fields: dict[str, Any]) -> tuple[HTTPResponse, bytes]:
        headers = {"Content-Type": "application/x-www-form-urlencoded", "X-CSRFToken": CSRF, "X-Answer": "1"}
        headers["Cookie"] = f"stratmatrix_panel={self.given['secret']}; stratmatrix_csrf={CSRF}"
        headers["Authorization"] = f"Bearer {self.given['token']}"  # the editor's, which only the API reads
        connection = HTTPConnection(self.host, timeout=120)
        try:
            connection.request(method, path, urlencode(fields), headers)
            answer = connection.getresponse()
            return answer, answer.read()
        finally:
            connection.close()

    def save(self, query: str, fields: dict[str, Any]) -> None:
        began = time.perf_counter()
        if (status := self.call("POST", self.home + query, fields)[0].status) != 204:
            self.errors.append(f"{self.given['name']}, {query}: {status}")
        self.seconds.append(time.perf_counter() - began)

    def compare(self, first: str, second: str) -> None:
        keys, times = self.given["criteria"], self.draw.choice([2, 3, 5, 7, 9])
        side, more = self.draw.choice([("first", first), ("second", second)])
        self.save(f"?pair={keys[first]}-{keys[second]}", {"answer": f"{side}:{times}"})
        self.sent[tuple(sorted([first, second]))] = more, times

    def rate(self, name: str, criterion: str) -> None:
        rating, key = self.draw.randint(1, 5), self.given["criteria"][criterion]
        self.save(f"?object={self.given['objects'][name]}", {f"rating-{key}": rating})
        self.sent[name, criterion] = "", rating

    def work(self) -> None:
        given = self.given
        questions = [partial(self.compare, *pair) for pair in given["pairs"]]
        questions += [partial(self.rate, *cell) for cell in product(given["objects"], given["criteria"])]
        for answer in questions + self.draw.sample(questions, int(len(questions) * CHANGED)):
            answer()


def stored_answers(member: dict[str, Any]) -> dict[tuple[str, ...], tuple[str, Any]]:
    found = {
        tuple(sorted([each["more"], each["less"]])): (each["more"], each["times"])
        for each in member.get("comparisons", ())
    }
    for name, ratings in member.get("ratings", {}).items():
        found |= {(name, criterion): ("", rating) for criterion, rating in ratings.items()}
    return found


def lost(members: list[Member]) -> int:
    editor = members[0]
    study = f"/api/v1/studies/{editor.given['scenario']}"
    editor.call("POST", f"{study}/panel/close", {})
    panel = json.loads(editor.call("GET", study, {})[1])["panel"]
    stored = {each["name"]: stored_answers(each) for each in panel["members"]}
    return sum(len(each.sent.items() - stored[each.given["name"]].items()) for each in members)


def measure(database: str, postgres: str, count: int, objects: int) -> list[str]:
    """Prints a row, and returns what went wrong."""
    with served(postgres, "benchmarks.answering_setup", count, objects) as listed:
        members = [Member(url, given) for url, given in listed]
        with ThreadPoolExecutor(count) as pool:
            list(pool.map(Member.work, members))
        missing = lost(members)
    taken = [1000 * each for member in members for each in member.seconds]
    errors = [error for member in members for error in member.errors]
    figures = " | ".join(f"{each:,.0f}" for each in np.percentile(taken, [50, 95, 100]))
    print(f"| {database} | {count} | {len(taken):,} | {figures} | {len(errors)} | {missing} |", flush=True)
    return errors + [f"{missing} answers were lost on {database}."] * bool(missing)


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--members", type=int, default=30, help="default: 30")
    parser.add_argument("--objects", type=int, default=12, help="each rated on 13 criteria (default: 12)")
    arguments = parser.parse_args(argv)
    print("| Database | Members | Answers | Median, ms | 95%, ms | Worst, ms | Errors | Lost |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    faults = []
    for name, url in databases().items():
        faults += measure(name, url, arguments.members, arguments.objects)
    if faults:
        raise SystemExit("\n".join(faults[:20]))


if __name__ == "__main__":
    main()
