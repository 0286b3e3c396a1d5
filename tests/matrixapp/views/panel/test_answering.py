from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from matrixapp import models
from matrixapp.services.history.going_back import go_back
from matrixapp.services.panel import running
from matrixapp.services.panel.progress import Questionnaire, progress_of
from matrixapp.services.store.loading import load_study
from matrixapp.study.schema import Comparison
from tests.support.panels import MARKET, STRENGTH, rated_study
from tests.support.sittings import Typist, open_panel

DEMAND, EMPLOYMENT, FUNDING, PRIORITY = MARKET


def once_closed(scenario):
    running.close_panel(study=scenario.study)
    return load_study(scenario).panel.members


def test_each_answer_is_stored_as_it_was_meant_and_the_last_one_counts(owner):
    scenario, (own, *_) = open_panel(owner)
    for number, answer in ((0, "first:9"), (0, "second:3"), (1, "equal"), (2, "cannot")):
        own.compare(number, answer)
    own.rate("Law", {DEMAND: 2, EMPLOYMENT: "?", FUNDING: 5})
    own.rate("Law", {DEMAND: 4, FUNDING: ""})
    own.post(own.home, {"note": "Two\r\nlines"})
    first, *others = once_closed(scenario)
    assert first.comparisons == [
        Comparison(EMPLOYMENT, DEMAND, 3),
        Comparison(EMPLOYMENT, FUNDING, 1),
        Comparison(FUNDING, PRIORITY, None),
    ]
    assert (first.ratings, first.note) == ({"Law": {DEMAND: 4, EMPLOYMENT: None}}, "Two\nlines")
    assert [(each.comparisons, each.ratings) for each in others] == [([], {})] * 2


def test_answers_change_neither_the_study_nor_its_history(owner):
    scenario, (own, *_) = open_panel(owner)
    before = load_study(scenario), scenario.study.changes.count()
    own.compare(0, "first:5")
    own.rate("Law", {DEMAND: 1})
    assert (load_study(scenario), scenario.study.changes.count()) == before
    assert (before[0], scenario.study.revision) == (rated_study(), 0)


def test_the_questions_lead_on_to_the_end_and_back_to_those_skipped(owner):
    scenario, (own, *_) = open_panel(owner, rated_study(objects=2))
    address, answered = own.compare(3, "equal")["Location"], 1
    while "?pair=" in address:
        address, answered = own.post(address, {"answer": "equal"})["Location"], answered + 1
    assert (address, answered) == (own.home, 6 + 3)
    first, second = scenario.study.object_set.all()
    assert own.get(own.home).context["onward"] == f"?object={first.pk}"
    own.rate(first.name, dict.fromkeys(MARKET + STRENGTH, "?"))
    assert own.get(own.home).context["onward"] == f"?object={second.pk}"
    assert own.rate(second.name, dict.fromkeys(MARKET + STRENGTH, 3))["Location"] == own.home
    assert "You have finished" in own.get(own.home).text
    assert [each.is_finished for each in progress_of(Questionnaire(own.member.panel))] == [True, False, False]

    scenario.study.object_set.create(name="A new faculty")
    assert "You have finished" not in own.get(own.home).text


def test_a_member_is_asked_only_their_task(owner):
    _, (rater,) = open_panel(owner, names=["Rector"], compares=False)
    _, (comparer,) = open_panel(owner, names=["Bursar"], rates=False)
    rater.compare(0, "equal")
    comparer.rate("Law", {DEMAND: 3})
    assert not models.PanelComparison.objects.exists()
    assert not models.PanelRating.objects.exists()
    assert [each.get(each.home).context["progress"].asked for each in (rater, comparer)] == [42, 9]
    assert "Law" not in comparer.get(comparer.home).text


@pytest.mark.parametrize(
    ("text", "cause"), [("6", "from 1 to 5, not 6"), ("0", "not 0"), ("high", "high"), ("1e99", "1e99")]
)
def test_a_wrong_rating_says_why_stays_in_its_box_and_the_others_are_saved(owner, text, cause):
    scenario, (own, *_) = open_panel(owner)
    answer = own.rate("Law", {DEMAND: text, EMPLOYMENT: 4})
    assert cause in answer.context["fault"]
    assert f'value="{text}"' in answer.text
    assert own.rate("Law", {DEMAND: text}, by_script=True).status_code == 400
    assert once_closed(scenario)[0].ratings == {"Law": {EMPLOYMENT: 4}}


def test_a_rating_on_a_criterion_that_has_gone_is_not_passed_off_as_saved(owner):
    scenario, (own, *_) = open_panel(owner)
    gone, kept = models.Criterion.objects.filter(name__in=[DEMAND, FUNDING])
    fields = {f"rating-{gone.pk}": 1, f"rating-{kept.pk}": 2}
    gone.delete()
    answer = own.post(f"{own.home}?object={scenario.study.object_set.get(name='Law').pk}", fields)
    assert "has been removed" in answer.context["fault"]
    assert once_closed(scenario)[0].ratings == {"Law": {FUNDING: 2}}


def test_a_rating_is_read_in_the_studys_number_style(owner):
    study = rated_study()
    study.number_style = "comma"
    scenario, (own, *_) = open_panel(owner, study)
    own.rate("Law", {DEMAND: "3,125"})
    assert once_closed(scenario)[0].ratings == {"Law": {DEMAND: Decimal("3.125")}}


def test_a_member_sees_their_weights_and_the_answer_that_clashes(owner):
    _, (own, *_) = open_panel(owner)
    for number in range(6):
        own.compare(number, "equal" if number else "first:9")
    market, strength = own.get(own.home).context["weighed"]
    assert [name for name, _ in market.shares][::3] == [DEMAND, EMPLOYMENT]
    assert market.clashes[0].text == f"{DEMAND} matters vastly more than {EMPLOYMENT} (9×)"
    assert market.clashes[0].aside.endswith("matter equally")
    assert strength.shares == []
    own.post(own.home + market.clashes[0].address, {"answer": "equal"})
    assert own.get(own.home).context["weighed"][0].clashes == []


def test_an_editor_sees_only_what_editors_typed_until_the_panel_closes(owner):
    scenario, (own, *_) = open_panel(owner)
    typist = Typist(owner, scenario, own.member)
    own.rate("Law", {DEMAND: 2})
    own.compare(0, "first:7")
    own.post(own.home, {"note": "Between us"})
    typist.rate("Law", {EMPLOYMENT: 5, DEMAND: ""})  # a blank box clears nothing that is hidden
    law = f"{typist.home}?object={scenario.study.object_set.get(name='Law').pk}"

    def seen():
        summary = typist.get(typist.home).text
        rows = typist.get(law).context["axes"][0][1]
        return [row.text for row in rows[:2]], "7×" in summary, "Between us" in summary

    assert seen() == (["", "5"], False, False)
    running.close_panel(study=scenario.study)
    assert seen() == (["2", "5"], True, True)


def test_typing_over_an_answer_is_in_history_without_either_value_and_can_be_undone(owner, visitor):
    scenario, (own, *_) = open_panel(owner)
    own.rate("Law", {DEMAND: "2.718"})
    Typist(owner, scenario, own.member).rate("Law", {DEMAND: "3.141"})
    change = scenario.study.changes.latest("pk")
    home = f"/scenarios/{scenario.pk}/history/changes/"
    told = "".join(visitor.get(home + path).text for path in ("", f"{change.pk}/", f"{change.pk}/undo/"))
    assert f"Typed an answer of {own.member.name}" in told
    assert not [value for value in ("2.718", "3.141") if value in told]
    go_back(change=change, alone=True)
    assert once_closed(scenario)[0].ratings == {"Law": {DEMAND: Decimal("2.718")}}


@pytest.mark.parametrize("typed", [[1], [1, 2], [1, 5], [5]])
@pytest.mark.parametrize("alone", [True, False])
def test_going_back_over_typed_answers_leaves_what_the_member_has_said_since(owner, typed, alone):
    scenario, (own, *_) = open_panel(owner)
    for rating in typed:
        Typist(owner, scenario, own.member).rate("Law", {DEMAND: rating, FUNDING: rating})
    for rating in (4, 5):
        own.rate("Law", {DEMAND: rating})
    outcome = go_back(change=scenario.study.changes.latest("pk"), alone=alone)
    assert [DEMAND in warning for warning in outcome.warnings] == [True]
    earlier = {FUNDING: typed[0]} if len(typed) > 1 else {}
    assert once_closed(scenario)[0].ratings == {"Law": {DEMAND: 5} | earlier}


def test_typing_into_a_closed_panel_puts_plans_out_of_date_only_if_it_changes_something(owner):
    scenario, (own, *_) = open_panel(owner)
    own.rate("Law", {DEMAND: 2})
    running.close_panel(study=scenario.study)
    revisions = []
    for rating in (2, 3):
        Typist(owner, scenario, own.member).rate("Law", {DEMAND: rating})
        revisions.append(models.Study.objects.get().revision)
    assert revisions == [1, 2]


def test_text_stays_text(owner, visitor):
    trick = "<b onclick=x>{{ 7 }}"
    study = rated_study()
    study.objects[0].name = trick
    scenario, (own,) = open_panel(owner, study, names=[trick])
    running.save_panel(study=scenario.study, fields={"title": trick, "brief": trick})
    own.compare(0, "equal")
    own.post(own.home, {"note": f"</textarea>{trick}"})
    pages = [own.get(own.home), visitor.get(f"/scenarios/{scenario.pk}/panel/")]
    assert [("<b onclick" in page.text, "&lt;b onclick" in page.text) for page in pages] == [
        (False, True)
    ] * 2


def test_a_note_that_is_too_long_is_kept_on_the_page(owner):
    _, (own, *_) = open_panel(owner)
    own.compare(0, "equal")
    answer = own.post(own.home, {"note": "word " * 1200})
    assert "up to 5,000 characters" in answer.context["fault"]
    assert answer.text.count("word ") >= 1199


def test_the_queries_do_not_grow_with_the_study_or_the_panel(owner, visitor):
    counts = []
    for objects, members in ((2, 2), (30, 12)):
        names = [f"Member {k}" for k in range(members)]
        scenario, (own, *_) = open_panel(owner, rated_study(objects=objects), names)
        own.compare(0, "equal")
        with CaptureQueriesContext(connection) as queries:
            own.get(own.home)
            visitor.get(f"/scenarios/{scenario.pk}/panel/")
        counts.append(len(queries))
    assert counts[0] == counts[1]
