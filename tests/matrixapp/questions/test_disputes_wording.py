"""What a reader is told of a panel's disputes: broken limits, money, every number, and knock-ons."""

from decimal import Decimal

import pytest
from msgspec.structs import replace

from benchmarks.panels import panel
from matrixapp.questions import disputes_causes as causes
from matrixapp.questions import disputes_losses as losses
from matrixapp.questions import disputes_steps as steps
from matrixapp.questions import disputes_wording as wording
from matrixapp.questions.disputes import DoesItMatter
from matrixapp.questions.disputes_agenda import Point
from matrixapp.study.panel.pooling import Pool
from matrixapp.study.panel.verdicts import Cause, Judgement
from matrixapp.study.schema import Action, Adds, Condition, Limit, Move, Period, Rule
from matrixapp.study.wording.listing import names_apart, names_within
from tests.support.disputes import DEAN, FINANCE, RECTOR, applied, campus, law_is_there, library, over_budget
from tests.support.questions import ask


def asked(study):
    return ask(study, DoesItMatter())


def reason(study, found, matter):
    return causes.reason_words(study, found, matter, *matter.causes[0])


def test_a_broken_budget_comes_first_and_says_what_the_plan_would_cost():
    found = asked(study := over_budget())
    alarm = "The plan breaks “Budget” as 1 of 3 members sees it"
    assert wording.headline(study, found).startswith(f"{alarm}. 1 of its 2 steps holds")
    assert all(" breaks " in each for each in wording.headlines(study, found, wording.IT))
    cost = "would cost €250, where “Budget” allows €200."
    assert losses.breach_words(study, found) == f"As {FINANCE} sees it, the panel’s plan {cost}"
    assert losses.loss_words(found.verdicts[2]) == "Breaks “Budget”"
    assert losses.trial_words(study, found.verdicts[2]) == f"As they see it, the plan {cost}"


def test_a_breach_names_its_object_and_its_period():
    limits = [Limit("Each", "cost", max={"2027": 100}, per="object")]
    study = over_budget(limits=limits, periods=[Period("2027")])
    assert "would cost €150 for Law in 2027, where “Each” allows €100" in losses.breach_words(
        study, asked(study)
    )


def test_a_broken_rule_is_named():
    rule = Rule("Law needs Physics", Condition("Law", ["Invest"]), Condition("Physics", ["Invest"]))
    study = applied(campus({"Physics": {"Research": 1, "Teaching": 1}}, rules=[rule]))
    found = asked(study)
    assert wording.headline(study, found).startswith("The plan breaks “Law needs Physics” as 1 of 3")
    assert (
        losses.trial_words(study, found.verdicts[2]) == "As they see it, the plan breaks “Law needs Physics”."
    )


def test_a_move_that_cannot_be_made_is_explained():
    study = over_budget()
    study.default_costs.pop()
    assert losses.trial_words(study, asked(study).verdicts[2]).startswith(
        "They see Law in an area from which the plan’s move cannot be made, so the plan is scored without"
    )


def test_the_agenda_has_every_members_number():
    study = law_is_there()
    [item] = asked(study).debate.agenda
    point = Point(Pool(study), item)
    assert point.groups == [("2", [], [DEAN, RECTOR]), ("4", [FINANCE], [])]
    assert (point.line, point.bearing()) == ("2 · 2 · 4*", "Law (100)")


def test_a_large_panels_numbers_are_grouped_and_leave_nobody_out():
    study = panel("actions", objects=12, members=15)
    points = [Point(Pool(study), item) for item in asked(study).debate.agenda]
    assert any(point.groups != point.exact_groups for point in points)
    for point in points:
        assert sum(len(each.turning) + len(each.others) for each in point.groups) == 15
        assert {name for each in point.groups for name in each.turning} == set(point.item.values)
        assert point.line.count("member") == len(point.groups) <= 5


def test_a_members_weight_is_named_and_never_reads_as_the_panels():
    judgement = Judgement("x", "Research", None, Decimal("0.238"), Decimal("0.241"))
    assert causes.difference_words(campus(), judgement) == (
        "Their weight for Research in Strength: 24.1%, where the panel has 23.8%"
    )


def test_an_object_that_a_shared_action_lifts_is_no_added_move():
    found = asked(study := library())
    [medicine] = found.debate.added
    assert steps.rider_words(study, found, medicine) == (
        "The panel’s plan gets it there by the shared action “Library” alone"
    )
    assert steps.camps(study, medicine) == {"Give it a step of its own to Invest: Tutors": [FINANCE]}
    assert wording.riders_words(study, found).startswith("Law and Medicine change area by shared action")


def test_steps_are_told_from_moves():
    found = asked(study := library(music=True))
    assert "2 steps (1 object, 1 shared action)" in wording.headline(study, found)


def test_one_member_is_no_consensus():
    study = campus()
    del study.panel.members[1:]
    found = asked(study)
    assert wording.headline(study, found).startswith(f"Only {DEAN} has given judgements")
    assert wording.summary(study, found) == []


def test_the_count_of_agreed_ends_is_that_of_the_badges():
    study = panel("actions", objects=30, members=4)
    found = asked(study)
    badges = [words for each in found.debate.disputed if (words := steps.same_end_words(study, each))]
    assert 1 < len(badges) < len(found.debate.disputed)
    assert wording.same_ends_words(study, found).startswith(
        f"On {len(badges)} disputed steps, most members agree"
    )
    assert all(words.startswith(("All agree that it should end in", "3 of 4 agree")) for words in badges)


@pytest.mark.parametrize("periods", [[], [Period("2027"), Period("2028")]])
@pytest.mark.parametrize("make", [law_is_there, lambda **changed: library(music=True, **changed)])
def test_the_steps_costs_make_up_the_plans(make, periods):
    found = asked(make(periods=periods))
    assert all(course.cost > 0 for course in found.courses)
    assert sum(course.cost for course in found.courses) == found.plan.cost


def test_it_says_how_much_money_holds():
    study = law_is_there(moves=[Move("Law", "Invest", 70)], currency="€")
    assert wording.money_words(study, asked(study)) == (
        "Of the €170 that the plan costs, €100 holds for everyone and €70 is disputed."
    )
    study = applied(campus(moves=[Move("Physics", "Invest", 50)], currency="€"))
    assert wording.money_words(study, asked(study)) == (
        "All of the €100 that the plan’s steps cost holds for everyone. The whole plan costs €150."
    )


def test_names_with_and_do_not_run_together():
    names = ["Theology and Religious Studies", "Engineering and Architecture"]
    assert names_apart(names) == "Theology and Religious Studies; Engineering and Architecture"
    assert names_within(names) == "“Theology and Religious Studies” and “Engineering and Architecture”"
    assert names_within(["Law", "Music"]) == "Law and Music"
    assert names_apart(list("ABCDE"), 2) == "A; B; and 3 others"


def test_a_knock_on_says_where_the_money_goes():
    found = asked(study := law_is_there())
    assert reason(study, found, found.debate.added[0]) == (
        "A knock-on: they spend less on Law, which frees money. "
        "With the panel’s rating, they would not add this step."
    )
    assert (
        reason(study, found, found.debate.disputed[0])
        == "With the panel’s rating, they would take this step."
    )
    study = campus({"Physics": {"Research": 1, "Teaching": 4}})
    study.objects[3].size = 20
    found = asked(study := applied(study))
    assert "spend more on Physics, which takes money" in reason(study, found, found.debate.disputed[0])


def test_a_knock_on_says_that_a_shared_action_reaches_the_object():
    lifting = Action("Library", Adds(ratings={"Research": 1}), 60, objects=["Law"], shared=True)
    found = asked(study := law_is_there(actions=[lifting], default_costs=[]))
    assert reason(study, found, found.debate.disputed[0]).startswith("A knock-on: this action reaches Law")


def test_a_cause_that_was_not_solved_for_promises_no_step():
    [law] = asked(study := law_is_there()).debate.disputed
    cause, members = law.causes[0]
    assert causes.evidence_words(law, replace(cause, evidence="place"), members).endswith(
        "would see it in the panel’s area, though their plan may still differ."
    )
    both = Cause([cause.judgements[0], replace(cause.judgements[0], criterion="Teaching")], "plan")
    assert causes.cause_words(study, both) == "The ratings of Law on Research and Teaching, together"
