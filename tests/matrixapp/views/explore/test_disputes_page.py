"""The page "Does it matter?", and the same finding in a run's reports."""

import io
import zipfile

from django.urls import reverse
from msgspec.structs import replace

from benchmarks.panels import panel
from matrixapp.reports.formats import write_report
from matrixapp.reports.story.telling import tell
from matrixapp.services.runs.reports import report_of
from matrixapp.services.studies import create_study
from matrixapp.study.panel.pooling import Pool, judged
from matrixapp.study.schema import Panel, Panellist
from tests.support.asking import answered
from tests.support.disputes import DEAN, FINANCE, campus, law_is_there, over_budget
from tests.support.panels import panel_study
from tests.support.questions import ask
from tests.support.reports import deck_of, report_on, texts_of
from tests.support.runs import solved_run

SENTENCE = "1 of the plan’s 2 steps holds for every member; only Law is disputed"


def opened(visitor, scenario):
    return answered(visitor, reverse("disputes", args=[scenario.pk]))


def solved_scenario(owner, study):
    scenario = create_study(owner=owner, content=study)
    return scenario, solved_run(scenario)


def topics(report):
    return [chapter.topic for chapter in tell(report).chapters]


def test_the_page_opens_with_the_finding_and_the_report_takes_it_over(visitor, owner):
    scenario, run = solved_scenario(owner, law_is_there())
    page = opened(visitor, scenario)
    assert SENTENCE in page.words
    assert f"No step: it is in Invest already · {FINANCE}" in page.words
    assert f"Law on Research 2.67 The panel 2 2 members 4 {FINANCE} (their plan turns on it)" in page.words
    assert f"{FINANCE} 72 68 4 (6%)" in page.words
    assert "data-not-applied" not in page.html
    assert SENTENCE in [chapter.title for chapter in tell(report_of(scenario, run)).chapters]


def test_a_result_that_is_not_applied_says_so(visitor, owner):
    study = campus({"Law": {"Research": 4}})
    page = opened(visitor, solved_scenario(owner, study)[0])
    assert "does not have the panel’s weights and ratings" in page.words
    assert "See the panel’s result, and apply it" in page.words


def test_without_a_panel_it_leads_to_starting_one(visitor, scenario):
    page = opened(visitor, scenario)
    assert "Start a panel" in page.words
    assert reverse("panel", args=[scenario.pk]) in page.links
    assert "The panel" not in topics(report_on(campus(panel=None)))


def test_a_panel_that_has_judged_nothing_is_not_asked_about(visitor, owner):
    study = campus(panel=Panel([Panellist(DEAN)]))
    assert "There are no judgements to compare" in opened(visitor, solved_scenario(owner, study)[0]).words
    assert "The panel" not in topics(report_on(study))


def test_a_panel_that_is_open_again_is_secret_though_a_run_holds_its_answers(visitor, owner):
    scenario, run = solved_scenario(owner, study := law_is_there())
    assert FINANCE in opened(visitor, scenario).words
    scenario.study.panels.update(closed=False)
    assert "The panel is still open" in (page := opened(visitor, scenario)).words
    assert FINANCE not in page.html
    assert "The panel" not in topics(
        report_of(scenario, run, ask=lambda _, some: [ask(study, q) for q in some])
    )


def test_a_members_name_stays_text(visitor, owner):
    study, name = law_is_there(), "=1+1 <b>Finance</b>"
    study.panel.members[2] = replace(study.panel.members[2], name=name)
    page, report = opened(visitor, solved_scenario(owner, study)[0]), report_on(study)
    assert name in page.words
    assert "<b>Finance" not in page.html + write_report(report, "html").decode()
    with zipfile.ZipFile(io.BytesIO(write_report(report, "xlsx"))) as book:
        parts = b"".join(map(book.read, book.namelist())).decode()
    assert "=1+1 &lt;b&gt;Finance" in parts
    assert "<f>" not in parts
    assert all(
        f'name="{each}"' in parts for each in ("Judgements to discuss", "Steps by member", "Losses by member")
    )


def test_the_deck_has_one_slide_for_it():
    [slide] = [each for each in deck_of(report_on(law_is_there())).slides if texts_of(each)[0] == SENTENCE]
    assert {"The rating of Law on Research", "2 · 2 · 4*", FINANCE, "Law (100)"} <= set(texts_of(slide))


def test_a_slide_that_the_agenda_fills_still_names_the_steps():
    study = panel_study(seed=4, objects=12, members=4)
    report = report_on(judged(study, Pool(study).agreed))
    [slide] = [each for each in deck_of(report).slides if "for every member" in texts_of(each)[0]]
    lines, debate = "\n".join(texts_of(slide)).splitlines(), report.disputes.debate
    for label, some in (("Not disputed, for", debate.shared), ("Disputed, for", debate.disputed)):
        [line] = [each for each in lines if each.startswith(label)]
        assert line.partition(": ")[2] == "; ".join(each.name for each in some) + "."


def panel_chapter(study):
    return next(each for each in tell(report_on(study)).chapters if each.topic == "The panel")


def test_a_broken_limit_leads_the_page_and_the_slide(visitor, owner):
    alarm = "The plan breaks “Budget” as 1 of 3 members sees it"
    cost = "would cost €250, where “Budget” allows €200."
    page, chapter = opened(visitor, solved_scenario(owner, over_budget())[0]), panel_chapter(over_budget())
    assert all(words in page.words for words in (alarm, cost, "Breaks “Budget”"))
    assert chapter.title.startswith(alarm)
    assert chapter.remarks[0].endswith(cost)


def test_the_title_says_whether_an_unapplied_result_gives_another_plan():
    study = campus({"Physics": {"Research": 4}})
    assert panel_chapter(study).title.startswith("The panel’s result, if applied, would give the same plan.")
    study.objects[0] = replace(study.objects[0], x=5, ratings={"Research": 5, "Teaching": 5})
    assert panel_chapter(study).title.startswith("The panel’s result, if applied, would give another plan.")


def test_one_member_is_not_shown_as_everyone(visitor, owner):
    study = campus()
    del study.panel.members[1:]
    page, chapter = opened(visitor, solved_scenario(owner, study)[0]), panel_chapter(study)
    assert "no second opinion" in page.words
    assert not any(words in page.words + repr(chapter) for words in ("everyone", "every member"))


def test_the_page_has_costs_no_empty_card_and_one_kind_of_apostrophe(visitor, owner):
    page = opened(visitor, solved_scenario(owner, law_is_there(currency="€"))[0])
    assert "Medicine Hold → Invest · €100" in page.words
    assert "Law Hold → Invest · €100 2 of 3 for this step" in page.words
    assert "'" not in page.words[page.words.index("The finding") :]
    page = opened(visitor, solved_scenario(owner, panel("actions", objects=12, members=15))[0])
    assert "None of the plan’s" in page.words
    assert 'id="shared-steps"' not in page.html
    assert "Member by member, with the reasons of" in page.words
