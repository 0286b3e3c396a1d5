"""Every route. A study's pages are under the scenario that they show."""

from django.conf import settings
from django.contrib import admin
from django.contrib.auth import views as auth
from django.contrib.auth.decorators import login_not_required
from django.urls import URLPattern, include, path, reverse_lazy
from django.views.generic import RedirectView

from matrixapp.views import (
    accounts,
    acting,
    criteria,
    exchange,
    grids,
    history,
    home,
    importing,
    inquiries,
    limits,
    matrix,
    plan,
    reports,
    runs,
    scenarios,
    studies,
)
from matrixapp.views.explore import money, others, own, why

workspace: list[URLPattern] = [
    path("", plan.plan, name="plan"),
    path("solve/", plan.solve, name="solve"),
    path("runs/<int:number>/", plan.plan, name="run"),
    path("runs/<int:number>/moves/", plan.moves_table, name="run-moves"),
    path("runs/<int:number>/accept/", runs.accept, name="accept"),
    path("runs/<int:number>/progress/", runs.progress, name="progress"),
    path("runs/<int:number>/stop/", runs.stop, name="stop"),
    path("runs/<int:number>/keep-searching/", runs.keep_searching, name="keep-searching"),
    path("runs/<int:number>/next-period/", history.next_period, name="next-period"),
    path("runs/<int:number>/ask/", inquiries.ask, name="ask"),
    path("runs/<int:number>/adjust/", acting.adjust, name="adjust"),
    path("runs/<int:number>/pin/", acting.pin, name="pin"),
    path("runs/<int:number>/choose/", acting.choose, name="choose"),
    path("inquiries/<int:number>/", inquiries.follow, name="inquiry"),
    path("inquiries/<int:number>/stop/", inquiries.stop, name="stop-inquiry"),
    path("explore/", money.money, name="explore"),
    path("explore/step/", money.step, name="step"),
    path("explore/why/", why.why, name="why"),
    path("explore/others/", others.others, name="others"),
    path("explore/own/", own.own, name="own-plan"),
    path("explore/own/act/", own.act, name="own-action"),
    path("history/", history.history, name="history"),
    path("report/", reports.report, name="report"),
    path("report.<slug:ending>", reports.report, name="report-file"),
    path("compare/", scenarios.compare, name="compare"),
    path("scenario/copy/", scenarios.copy, name="copy-scenario"),
    path("scenario/rename/", scenarios.rename, name="rename-scenario"),
    path("scenario/delete/", scenarios.delete, name="delete-scenario"),
    path("objects/", grids.objects, name="objects"),
    path("objects/<int:number>/", criteria.one_object, name="object"),
    path("criteria/", criteria.criteria, name="criteria"),
    path("criteria/<slug:axis>/", criteria.weights, name="weights"),
    path("criteria/<slug:axis>/rescale/", criteria.rescale, name="rescale"),
    path("criteria/<slug:axis>/ratings/", criteria.ratings, name="ratings"),
    path("moves/defaults/", grids.default_costs, name="default-costs"),
    path("import/", importing.import_table, name="import-into"),
    path("today/", grids.today, name="today"),
    path("matrix/", matrix.matrix, name="matrix"),
    path("moves/", grids.moves, name="moves"),
    path("moves/reviewed/", grids.reviewed, name="reviewed"),
    path("moves/reviewed/<int:number>/", grids.reviewed, name="reviewed"),
    path("resources/new/", studies.edit_resource, name="new-resource"),
    path("resources/<int:number>/", studies.edit_resource, name="resource"),
    path("resources/<int:number>/delete/", studies.delete_resource, name="delete-resource"),
    path("limits/", limits.limits, name="limits"),
    path("limits/new/", limits.edit_limit, name="new-limit"),
    path("limits/<int:number>/", limits.edit_limit, name="limit"),
    path("limits/<int:number>/switch/", limits.switch, {"part": "limit"}, name="switch-limit"),
    path("limits/<int:number>/delete/", limits.delete, {"part": "limit"}, name="delete-limit"),
    path("rules/new/", limits.edit_rule, name="new-rule"),
    path("rules/<int:number>/", limits.edit_rule, name="rule"),
    path("rules/<int:number>/switch/", limits.switch, {"part": "rule"}, name="switch-rule"),
    path("rules/<int:number>/delete/", limits.delete, {"part": "rule"}, name="delete-rule"),
    path("export/<slug:format>/", exchange.download, name="export"),
    path("gusek/", exchange.gusek, name="gusek"),
    path("settings/", studies.study_settings, name="settings"),
    path("delete/", studies.delete_study, name="delete-study"),
]

urlpatterns = [
    path("", home.home, name="home"),
    path("studies/new/", home.new_study, name="new-study"),
    path("studies/upload/", home.upload_study, name="upload-study"),
    path("studies/import/", importing.import_table, name="import"),
    path("templates/<slug:template>.xlsx", exchange.blank_workbook, name="blank-workbook"),
    path("examples/<slug:key>/", home.open_example, name="example"),
    path("scenarios/<int:key>/", include(workspace)),
    path("favicon.ico", login_not_required(RedirectView.as_view(url=f"{settings.STATIC_URL}icon.svg"))),
    path("setup/<str:token>/", accounts.setup, name="setup"),
    path("sign-in/", auth.LoginView.as_view(), name="sign-in"),
    path("sign-out/", auth.LogoutView.as_view(), name="sign-out"),
    path(
        "password/",
        auth.PasswordChangeView.as_view(
            template_name="registration/password.html", success_url=reverse_lazy("home")
        ),
        name="password",
    ),
    # A signed-in user who is no administrator comes here; a stranger is sent to sign in first.
    path("admin/login/", RedirectView.as_view(pattern_name="home")),
    path("admin/", admin.site.urls),
]
