import pytest
from msgspec.structs import replace

from matrixapp.questions.alternatives import WhatElse
from matrixapp.services.accounts.people import share
from matrixapp.services.comments.threads import Subject
from matrixapp.services.comments.writing import add_comment
from matrixapp.services.runs.inquiries import inquire
from matrixapp.services.scenarios import copy_scenario
from matrixapp.services.studies import create_study
from matrixapp.study.format.examples import example
from matrixapp.study.schema import Action, Adds, Bonus, Condition, Indicator, Word
from tests.support.runs import solved_run


@pytest.fixture
def dairy(owner, django_user_model):
    """A study with one of everything, shared with a user named for each role."""
    content = example("bcg")
    pair = [Condition(each.name, ["Stars"]) for each in content.objects[:2]]
    content = replace(
        content,
        words=[Word("low", [1, 2, 3])],
        bonuses=[Bonus("Pair", pair, 1)],
        actions=[Action("Advertise", Adds(x=1), cost=900)],
        indicators=[Indicator("Staff", "input")],
        objects=[replace(each, figures={"Staff": 3}) for each in content.objects],
    )
    scenario = create_study(owner=owner, content=content)
    copy_scenario(scenario=scenario, name="Other")
    inquire(subject=solved_run(scenario), question=WhatElse(2))
    add_comment(scenario=scenario, author=owner, subject=Subject(scenario.pk), text="Too dear")
    for name, role in {
        "partner": "owner",
        "analyst": "analyst",
        "decider": "decider",
        "viewer": "viewer",
    }.items():
        django_user_model.objects.create_user(name)
        share(study=scenario.study, username=name, role=role)
    return scenario
