"""Fills an empty database for `benchmarks.answering`, and prints what each member needs as JSON."""

import json
import sys

from matrixapp.cli.manage import migrate, start_django

CRITERIA = {"y": 7, "x": 6}


def main(members: int, objects: int) -> None:
    start_django()
    migrate()
    # These need Django to be set up.
    from django.contrib.auth.models import User

    from matrixapp.services import studies
    from matrixapp.services.accounts import people
    from matrixapp.services.panel import running
    from matrixapp.services.panel.progress import Questionnaire
    from matrixapp.study.matrix.presets import PRESETS
    from matrixapp.study.schema import Criterion, Object

    if User.objects.exists():
        raise SystemExit("The benchmark needs an empty database.")
    content = PRESETS["ge"].study("Faculties")
    content.objects = [Object(f"Faculty {k}") for k in range(objects)]
    for key, axis in content.axes().items():
        axis.criteria = [Criterion(f"Criterion {key}{k}", 1) for k in range(CRITERIA[key])]
    owner = people.invite(username="editor", administrator=False)
    scenario = studies.create_study(owner=owner, content=content)
    questions = Questionnaire(running.save_panel(study=scenario.study, fields={"min": 1, "max": 5}))
    shared = {
        "token": people.issue_token(user=owner, name="answering"),
        "scenario": scenario.pk,
        "objects": dict(scenario.study.object_set.values_list("name", "pk")),
        "criteria": {each.name: each.pk for each in questions.criteria},
        "pairs": [[pair.first.name, pair.second.name] for pair in questions.pairs],
    }
    invited = running.invite(study=scenario.study, names=[f"Member {k}" for k in range(members)])
    json.dump([shared | {"name": each.member.name, "secret": each.secret} for each in invited], sys.stdout)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
