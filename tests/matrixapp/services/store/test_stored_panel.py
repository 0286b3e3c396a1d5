"""A stored panel among files, History and deletions."""

import pytest
from django.db import connection
from msgspec.structs import replace

from matrixapp import models
from matrixapp.services.grids import saving
from matrixapp.services.grids.cells import Edit
from matrixapp.services.history.describing import Description
from matrixapp.services.history.going_back import go_back
from matrixapp.services.matrix.drafts import draft_of, save_matrix
from matrixapp.services.panel.links import find_link
from matrixapp.services.panel.running import close_panel, issue_missing_links, reopen_panel
from matrixapp.services.panel.sitting import Sitting
from matrixapp.services.runs.unpacked import unpack_run
from matrixapp.services.store.loading import load_study
from matrixapp.services.store.names import Names
from matrixapp.services.store.panel import ANSWERS, load_members
from matrixapp.services.studies import create_study, delete_study, replace_study
from matrixapp.sheets.studies import export_study, open_study
from matrixapp.study.errors import StudyError
from matrixapp.study.format.files import read_study, to_json
from matrixapp.study.format.validate import validate
from matrixapp.study.schema import Panel, Panellist
from matrixapp.study.wording.differences import what_changed
from tests.matrixapp.views.importing.test_importing import send
from tests.support.panels import MARKET, MEMBERS, STRENGTH, panel_study, rated_study
from tests.support.runs import solved_run

NOTE = "Law's figures flatter it."
RATING = 87_654_321  # too long to turn up by chance, as a row's key or in a time


def frank_study(seed=0):
    """With two answers that are easy to look for."""
    study = panel_study(seed)
    study.panel.members[0].note, study.panel.members[0].ratings["Law"][MARKET[0]] = NOTE, RATING
    return study


@pytest.fixture
def closed(owner):
    return create_study(owner=owner, content=frank_study())


@pytest.fixture
def opened(closed):
    """Its members gave their answers themselves."""
    reopen_panel(study=closed.study)
    for model in ANSWERS:
        model.objects.update(is_typed=False)
    return closed


def members_of(scenario):
    members = models.Panellist.objects.filter(panel__study=scenario.study)
    return list(load_members(Names(scenario.study), members).values())


def latest(scenario):
    return scenario.study.changes.latest("pk")


def renamed(study, old, new):
    return read_study(to_json(study).replace(to_json(old), to_json(new)))


def swapped(study):
    study.matrix.x, study.matrix.y = study.matrix.y, study.matrix.x
    study.objects = [replace(item, x=item.y, y=item.x) for item in study.objects]
    return study


@pytest.mark.parametrize("seed", range(3))
def test_a_closed_panel_is_stored_and_loaded(owner, seed):
    study = frank_study(seed)
    study.panel = replace(study.panel, title="Strategy", brief="Be frank.", method="eigenvector", max=10)
    study.panel.members[1].comparisons[0].times, study.panel.members[2].rates = None, False
    loaded = load_study(create_study(owner=owner, content=study))
    assert what_changed(study, loaded) == []
    assert load_study(create_study(owner=owner, content=loaded)) == loaded


@pytest.mark.parametrize("format", ["json", "xlsx"])
def test_its_own_file_changes_nothing(owner, format):
    study = frank_study()
    study.default_costs.reverse()  # as a workbook lists them
    closed = create_study(owner=owner, content=study)
    revision, changes = closed.study.revision, closed.study.changes.count()
    replace_study(scenario=closed, content=open_study(export_study(load_study(closed), format)))
    assert (closed.study.revision, closed.study.changes.count()) == (revision, changes)


@pytest.mark.parametrize(
    "content",
    [
        rated_study(),
        panel_study(1, objects=4, members=5),
        renamed(frank_study(), "Law", "Law School"),
        renamed(frank_study(), MARKET[0], "Applications"),
        swapped(frank_study()),
    ],
    ids=["none", "another", "an object renamed", "a criterion renamed", "axes swapped"],
)
def test_a_file_replaces_a_closed_panel_and_history_brings_it_back(closed, content):
    before = load_study(closed)
    replace_study(scenario=closed, content=content)
    assert what_changed(content, load_study(closed)) == []
    go_back(change=latest(closed), alone=True)
    assert load_study(closed) == before
    connection.check_constraints()


def test_a_file_without_a_panel_leaves_an_open_one_alone(opened):
    before = members_of(opened)
    replace_study(scenario=opened, content=rated_study(objects=8))
    assert members_of(opened) == before
    assert not opened.study.panels.get().closed


def test_a_files_panel_only_adds_to_an_open_one(opened):
    before, content = members_of(opened), rated_study(objects=7)
    ratings = {"Law": {MARKET[0]: 1}, "Faculty 7": {MARKET[0]: 2}}
    given = [Panellist(MEMBERS[0], False, False, [], ratings, "Another note"), Panellist("Registrar")]
    content.panel = Panel(given, title="Another", method="eigenvector")
    replace_study(scenario=opened, content=content)
    before[0].ratings["Faculty 7"] = {MARKET[0]: 2}
    assert members_of(opened) == [*before, Panellist("Registrar")]
    assert opened.study.panels.values_list("title", "method", "closed").get() == ("", "geometric", False)
    assert [each.value for each in models.PanelRating.objects.filter(is_typed=True)] == [2]
    told = [entry.text for entry in latest(opened).entries.all()]
    assert "The open panel gains 1 member and 1 answer, and keeps all that it has" in told
    assert not any("closed" in text for text in told)


def on_another_scale():
    study = rated_study()
    study.panel = Panel([Panellist("Registrar", ratings={"Law": {MARKET[0]: 4}})], max=10)
    return study


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (renamed(rated_study(), "Law", "Law School"), "has answers about “Law”, which the file lacks"),
        (renamed(rated_study(), MARKET[0], "Applications"), "has answers about “Student demand”, which"),
        (swapped(rated_study()), "has on another axis"),
        (on_another_scale(), "rates from 1 to 10 and the open panel from 1 to 5"),
        (replace(rated_study(), panel=Panel([Panellist(str(k)) for k in range(198)])), "over 200 members"),
    ],
)
def test_a_file_that_would_harm_an_open_panel_is_refused(visitor, opened, content, cause):
    before = members_of(opened), load_study(opened)
    with pytest.raises(StudyError, match=cause):
        replace_study(scenario=opened, content=content)
    for step in ({}, {"confirm": "update"}):
        page = send(visitor, to_json(content), opened, **step).text
        assert cause in page
        assert 'data-confirm="update" disabled' in page
    assert (members_of(opened), load_study(opened)) == before


def test_what_nobody_has_judged_may_go_while_the_panel_is_open(opened):
    replace_study(scenario=opened, content=rated_study(objects=7))
    replace_study(scenario=opened, content=rated_study(objects=6))
    assert len(load_study(opened).objects) == 6


def test_the_preview_warns_that_a_closed_panel_would_go(visitor, closed):
    page = send(visitor, export_study(rated_study(), "xlsx"), closed).text
    assert "Updating this study deletes its closed panel" in page
    assert "with 3 members and 154 answers" in page
    assert 'data-confirm="update" disabled' not in page
    same = send(visitor, export_study(frank_study(), "xlsx"), closed).text
    assert "a closed panel of 3 members" in same
    assert "Nothing. The file says what the study does." in same


def test_the_preview_says_what_an_open_panel_would_gain(visitor, opened):
    assert "panel" not in send(visitor, to_json(rated_study()), opened).text
    page = send(visitor, to_json(panel_study(members=4)), opened).text
    assert "The open panel gains 1 member and 51 answers" in page


def test_nothing_that_leaves_holds_an_open_panels_answers(visitor, program, opened):
    run = solved_run(opened)
    assert unpack_run(run).content.panel is None
    for format in ("json", "xlsx"):
        assert open_study(visitor.get(f"/scenarios/{opened.pk}/export/{format}/").content).panel is None
        assert open_study(program.get(f"/api/v1/studies/{opened.pk}?format={format}").content).panel is None
    close_panel(study=opened.study)
    assert NOTE in program.get(f"/api/v1/studies/{opened.pk}").text


def test_the_export_menu_says_so_only_while_it_is_open(visitor, scenario, opened):
    def says_so(each):
        return "once it closes" in visitor.get(f"/scenarios/{each.pk}/limits/").text

    assert says_so(opened)
    close_panel(study=opened.study)
    assert not says_so(opened)
    assert not says_so(scenario)


def test_links_never_travel(owner, opened):
    secrets = [each.secret for each in issue_missing_links(study=opened.study)]
    secrets += models.PanelLink.objects.values_list("digest", flat=True)
    close_panel(study=opened.study)
    for format in ("json", "xlsx"):
        content = open_study(export_study(load_study(opened), format))
        assert not any(secret.encode() in to_json(content) for secret in secrets)
        assert not create_study(owner=owner, content=content).study.panel_links.exists()
    assert len(secrets) == 6


def delete_law(study):
    saving.save_grid(saving.objects(study), [Edit(str(study.object_set.get(name="Law").pk), "delete", "")])


def delete_demand(study):
    criterion = models.Criterion.objects.get(axis__study=study, name=MARKET[0])
    saving.save_grid(saving.criteria(criterion.axis), [Edit(str(criterion.pk), "delete", "")])


@pytest.mark.parametrize("delete", [delete_law, delete_demand])
@pytest.mark.parametrize("panel", ["opened", "closed"])
def test_history_brings_answers_back_and_never_shows_them(request, visitor, program, panel, delete):
    scenario = request.getfixturevalue(panel)
    before = members_of(scenario)
    delete(scenario.study)
    assert not models.PanelRating.objects.filter(value=RATING).exists()
    assert members_of(scenario)[0].ratings["Business and Economics"][STRENGTH[0]]
    validate(load_study(scenario))
    deletion = latest(scenario)
    outcome = go_back(change=deletion, alone=True)
    assert members_of(scenario) == before
    told = [repr(outcome), visitor.get(f"/scenarios/{scenario.pk}/history/changes/").text]
    for change in (deletion, latest(scenario)):
        lines = Description.of(change)[:1000]
        assert {(each.before or "") + (each.after or "") for each in lines if MEMBERS[0] in each.what} == {""}
        told.append(program.get(f"/api/v1/studies/{scenario.pk}/changes/{change.pk}").text)
        assert MEMBERS[0] in told[-1]
    assert not any(f"{RATING:,}" in text or str(RATING) in text for text in told)


def test_nor_does_it_show_an_answer_that_was_changed_or_a_note(closed):
    replace_study(scenario=closed, content=panel_study())
    lines = [(each.what, each.before, each.after) for each in Description.of(latest(closed))[:10]]
    assert lines == [
        (f"{MEMBERS[0]} on Law, {MARKET[0]}", "one answer", "another"),
        (f"Note by {MEMBERS[0]}", "", None),
    ]


def test_undoing_a_replace_takes_later_answers_along_and_redoing_brings_them_back(opened):
    replace_study(scenario=opened, content=rated_study(objects=7))
    change, invitation = latest(opened), issue_missing_links(study=opened.study)[0]
    item, criterion = models.Object.objects.get(name="Faculty 7"), models.Criterion.objects.first()
    Sitting(invitation.member, find_link(invitation.secret)).rate(item, {criterion: 2})
    before = members_of(opened)
    assert "1 rating by a member" in go_back(change=change, alone=True).warnings[0]
    connection.check_constraints()
    go_back(change=latest(opened), alone=True)
    assert members_of(opened) == before


def test_the_matrix_editor_leaves_the_panel_whole(closed):
    before, draft = load_study(closed).panel, draft_of(closed)
    draft.axes[0].name, draft.axes[0].reversed = "Standing", True
    draft.add_area()
    save_matrix(scenario=closed, draft=draft)
    draft = draft_of(closed)
    draft.axes[0].scale = "categories"
    with pytest.raises(StudyError, match="weighted sum of criteria"):
        save_matrix(scenario=closed, draft=draft)
    assert load_study(closed).panel == before


def test_erasing_a_study_erases_its_panel_and_no_other(owner, opened):
    issue_missing_links(study=opened.study)
    other = create_study(owner=owner, content=panel_study(1))
    delete_study(study=opened.study)
    connection.check_constraints()
    assert not models.PanelLink.objects.exists()
    assert not models.PanelNote.objects.exists()
    assert models.Panel.objects.get().study == other.study
    assert what_changed(panel_study(1), load_study(other)) == []


def test_the_editor_who_ran_a_panel_can_be_deleted(client, django_user_model, closed):
    editor, before = django_user_model.objects.create_user("analyst"), load_study(closed)
    closed.study.members.create(user=editor, role="analyst")
    client.force_login(editor)
    send(client, to_json(panel_study()), closed, confirm="update")
    assert latest(closed).author == editor
    editor.delete()
    go_back(change=latest(closed), alone=True)
    assert load_study(closed) == before
