from django.urls import reverse

from matrixapp.services.studies import create_study
from matrixapp.study.format.examples import example
from tests.support.runs import accepted_run
from tests.support.stored_periods import faculties


def test_an_accepted_roadmap_leads_to_its_review_and_any_other_plan_to_the_next_period(
    visitor, owner, scenario
):
    roadmap = create_study(owner=owner, content=faculties())
    for each, wanted in ((roadmap, [True, False]), (scenario, [False, True])):
        accepted_run(each)
        text = visitor.get(f"/scenarios/{each.pk}/history/").text
        assert [">Review<" in text, "Start the next period" in text] == wanted


def test_the_next_period_of_a_plan_of_actions_says_that_their_ratings_are_kept(visitor, owner, scenario):
    acting = create_study(owner=owner, content=example("northfield"))
    for each in (acting, scenario):
        address = reverse("next-period", args=[each.pk, accepted_run(each).pk])
        assert ("keep the ratings" in visitor.get(address).text) == (each is acting)
