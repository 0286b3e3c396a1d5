"""Fills an empty database for `benchmarks.load`, and prints what each user needs as JSON."""

import json
import sys

from matrixapp.cli.manage import migrate, start_django

TEAM = 5  # users who share a study


def main(users: int, objects: int) -> None:
    start_django()
    migrate()
    # These need Django to be set up.
    from django.contrib.auth.models import User
    from django.test import Client

    from benchmarks.generate import portfolio
    from matrixapp.services import scenarios, studies
    from matrixapp.services.accounts import people
    from matrixapp.study.format.files import read_study, to_json

    if User.objects.exists():
        raise SystemExit("The benchmark needs an empty database.")
    listed = []
    for number in range(users):
        user = people.invite(username=f"user{number}", administrator=False)
        if number % TEAM == 0:
            first = studies.create_study(
                owner=user, content=read_study(to_json(portfolio(objects, groups=0)))
            )
            first.study.object_set.update(size=1)
        else:
            people.share(study=first.study, username=user.username, role="analyst")
        (client := Client()).force_login(user)
        rows = list(first.study.object_set.values_list("pk", "name"))
        listed.append(
            {
                "session": client.session.session_key,
                "token": people.issue_token(user=user, name="load"),
                "scenario": scenarios.copy_scenario(scenario=first, name=user.username).pk,
                "shared": rows[0],
                "own": rows[1 + number % TEAM],
            }
        )
    json.dump(listed, sys.stdout)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
