import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from matrixapp import models
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study
from matrixapp.study.format.files import read_study, write_study
from matrixapp.study.schema import Condition, Limit, Rule
from tests.support.runs import solved_run
from tests.support.studies import AWKWARD, UNIVERSITY, finely_valued, random_study, take_or_leave, university


def url(name, scenario, *more):
    return reverse(name, args=[scenario.pk, *more])


def text(response):
    return response.content.decode()


def area_key(scenario, name):
    return scenario.study.areas.get(name=name).pk


@pytest.mark.parametrize("seed", range(25))
def test_any_study_uploads_shows_and_downloads(visitor, seed):
    study = random_study(seed, extreme=seed % 3 == 0, extras=seed % 2)
    visitor.post(reverse("upload-study"), {"file": SimpleUploadedFile("a.json", write_study(study))})
    scenario = models.Scenario.objects.get()
    assert visitor.post(url("solve", scenario), follow=True).status_code == 200
    for name in ("objects", "today", "matrix", "moves", "limits", "settings", "criteria", "default-costs"):
        assert visitor.get(url(name, scenario)).status_code == 200
    assert read_study(visitor.get(url("export", scenario, "json")).content) == study


@pytest.mark.parametrize("seed", range(25))
def test_saving_a_form_unchanged_keeps_the_meaning(visitor, owner, seed):
    scenario = create_study(owner=owner, content=random_study(seed))
    for part, entries in (("limit", scenario.limits.all()), ("rule", scenario.rules.all())):
        for entry in list(entries):
            form = visitor.get(url(part, scenario, entry.pk)).context["form"]
            typed = {field.name: field.value() for field in form if field.value() not in (None, False)}
            assert visitor.post(url(part, scenario, entry.pk), typed).status_code == 302

    def unordered(study):
        for holder in [*study.limits, *(side for rule in study.rules for side in (rule.if_, rule.then))]:
            holder.areas = holder.areas and set(holder.areas)
        return study

    assert unordered(load_study(scenario)) == unordered(random_study(seed))


def test_a_bad_file_stores_nothing(visitor):
    content = UNIVERSITY.read_bytes().replace(b'"to": "Area 3"', b'"to": "Area 9"')
    response = visitor.post(reverse("upload-study"), {"file": SimpleUploadedFile("a.json", content)})
    assert "there is no area “Area 9”" in text(response)
    assert not models.Study.objects.exists()


def test_markup_in_names_stays_text(visitor, owner):
    scenario = create_study(owner=owner, content=take_or_leave([(name, 1, 1) for name in AWKWARD], 99))
    solved_run(scenario)
    for name in ("plan", "objects", "moves", "new-limit", "new-rule"):
        page = text(visitor.get(url(name, scenario)))
        assert "&lt;b&gt;Łódź" in page
        assert "<b>Łódź" not in page


def test_adding_a_limit_and_a_rule(visitor, scenario):
    area = area_key(scenario, "Area 1")
    visitor.post(
        url("new-limit", scenario), {"measure": "count", "min": "1", "by_areas": "on", "areas": [area]}
    )
    visitor.post(
        url("new-rule", scenario),
        {"if_object": "W1", "if_areas": [area], "then_object": "W2", "then_areas": ["out"]},
    )
    study = load_study(scenario)
    assert study.limits[-1] == Limit("Minimum in Area 1", "count", min=1, areas=["Area 1"])
    assert study.rules == [Rule("W1 excludes W2", Condition("W1", ["Area 1"]), Condition("W2", [None]))]
    page = text(visitor.get(url("limits", scenario)))
    assert "Have at least 1 faculty in Area 1" in page
    assert "Spend at most 90 on moving W1 or W2 into Area 3 or Area 4" in page
    assert "If W1 ends in Area 1, then W2 must end outside the portfolio" in page


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ({"max": "plenty"}, "“plenty” is not a number"),
        ({"max": "12%"}, "is a percentage"),
        ({"max": ""}, "Give a number"),
        ({"max": "3", "min": "4"}, "more than the most"),
        ({"max": "3", "by_areas": "on"}, "Tick at least one"),
        ({"max": "3", "name": "Total budget"}, "Another limit or rule"),
    ],
)
def test_a_bad_limit_keeps_what_was_typed(visitor, scenario, typed, message):
    response = visitor.post(url("new-limit", scenario), {"measure": "cost"} | typed)
    assert message in text(response)
    assert response.context["form"]["max"].value() == typed["max"]
    assert load_study(scenario) == university()


def test_a_number_changed_beside_the_plan(visitor, owner, scenario):
    solved_run(scenario)
    field = f"max-{scenario.limits.first().pk}"
    page = text(visitor.post(url("solve", scenario), {field: "some", f"was-{field}": "120"}))
    assert 'value="some"' in page
    assert "“some” is not a number" in page
    assert load_study(scenario) == university()
    visitor.post(url("solve", scenario), {field: "1500", f"was-{field}": "120"})
    visitor.post(url("solve", scenario), {field: "1,600", f"was-{field}": "1,500"})
    assert load_study(scenario).limits[0].max == 1600


def test_an_old_plan_says_so_and_cannot_be_accepted(visitor, owner, scenario):
    run = solved_run(scenario)
    visitor.post(url("switch-limit", scenario, scenario.limits.last().pk))
    page = text(visitor.post(url("accept", scenario, run.pk), follow=True))
    assert "out of date" in page
    assert "<b data-value>38</b>" in page
    assert scenario.runs.get().accepted is None


def test_a_model_that_cannot_be_exact_is_offered_below_its_warning(visitor, owner, scenario):
    fine = create_study(owner=owner, content=finely_valued())
    assert f'{url("export", fine, "lp")}?warn"' in text(visitor.get(url("limits", fine)))
    offer = text(visitor.get(url("export", fine, "lp") + "?warn"))
    assert "up to 16 digits" in offer
    assert f'href="{url("export", fine, "lp")}">Download' in offer
    assert b"Maximize" in visitor.get(url("export", fine, "lp")).content
    assert b"Maximize" in visitor.get(url("export", scenario, "lp") + "?warn").content
    assert "up to 16 digits" in text(visitor.get(url("gusek", fine)))
    assert "Another solver may" not in text(visitor.get(url("gusek", scenario)))


def test_refused_gusek_output_is_kept_in_the_form(visitor, scenario):
    page = text(visitor.post(url("gusek", scenario), {"output": "STRATMATRIX MODEL 0123456789abcdef"}))
    assert "another model" in page
    assert "STRATMATRIX MODEL 0123456789abcdef</textarea>" in page
    assert not scenario.runs.exists()


def test_a_bad_threshold_is_marked_at_its_field(visitor, scenario):
    editor = visitor.get(url("matrix", scenario)).context["editor"]
    field = f"band-threshold-{editor.draft.axes[0].bands[1].key}"
    response = visitor.post(
        url("matrix", scenario), {"draft": editor.state, field: "eighty", "action": "save"}
    )
    assert response.context["field_faults"] == {field: "“eighty” is not a number."}
    assert 'value="eighty"' in text(response)
    assert load_study(scenario) == university()


def test_a_deleted_study_can_be_restored_until_it_is_erased(visitor, scenario):
    run = solved_run(scenario)
    assert "Delete the study" in text(visitor.get(url("delete-study", scenario)))
    assert visitor.post(url("erase-study", scenario)).status_code == 404
    visitor.post(url("delete-study", scenario))
    assert visitor.get(url("plan", scenario)).status_code == 404
    assert url("restore-study", scenario) in text(visitor.get("/"))
    assert "<b data-value>38</b>" in text(visitor.post(url("restore-study", scenario), follow=True))
    assert (load_study(scenario), scenario.runs.get()) == (university(), run)
    visitor.post(url("delete-study", scenario))
    visitor.get(url("erase-study", scenario))
    assert models.Study.objects.exists()
    visitor.post(url("erase-study", scenario))
    assert not models.Study.objects.exists()


@pytest.mark.parametrize(("highest", "warned"), [(100, False), (101, True)])
def test_a_budget_that_rough_costs_could_break_is_marked(visitor, owner, highest, warned):
    study = take_or_leave([("Lab", [40, 50, highest], 1)], 100)
    solved_run(scenario := create_study(owner=owner, content=study))
    assert ("may not hold" in text(visitor.get(url("plan", scenario)))) == warned
