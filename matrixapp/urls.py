"""Every route. A study's pages are under the scenario that they show."""

from django.conf import settings
from django.contrib import admin
from django.contrib.auth import views as auth
from django.contrib.auth.decorators import login_not_required
from django.urls import URLPattern, include, path, reverse_lazy
from django.views.generic import RedirectView

from matrixapp.api.root import api
from matrixapp.views import grids, inquiries
from matrixapp.views.accounts import people, setup
from matrixapp.views.costs import words
from matrixapp.views.efficiency import combination, figures, scores
from matrixapp.views.explore import adopting, alternatives, frontier, methods, own_plan, risk, why
from matrixapp.views.export import downloads, reports
from matrixapp.views.history import changes, imports
from matrixapp.views.history import runs as history
from matrixapp.views.importing import page
from matrixapp.views.limits import pages
from matrixapp.views.objects import criteria, matrix, months, projects, thresholds
from matrixapp.views.plan import page as plan
from matrixapp.views.plan import runs
from matrixapp.views.site import health, readiness
from matrixapp.views.studies import home, scenarios
from matrixapp.views.studies import settings as studies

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
    path("runs/<int:number>/adjust/", adopting.adjust, name="adjust"),
    path("runs/<int:number>/pin/", adopting.pin, name="pin"),
    path("runs/<int:number>/choose/", adopting.choose, name="choose"),
    path("inquiries/<int:number>/", inquiries.follow, name="inquiry"),
    path("inquiries/<int:number>/stop/", inquiries.stop, name="stop-inquiry"),
    path("explore/", frontier.money, name="explore"),
    path("explore/step/", frontier.step, name="step"),
    path("explore/why/", why.why, name="why"),
    path("explore/others/", alternatives.others, name="others"),
    path("explore/own/", own_plan.own, name="own-plan"),
    path("explore/own/act/", own_plan.act, name="own-action"),
    path("explore/methods/", methods.methods, name="methods"),
    path("explore/risk/", risk.risk, name="risk"),
    path("explore/bets/", risk.bets, name="bets"),
    path("matrix/thresholds/", thresholds.thresholds, name="thresholds"),
    path("moves/words/", words.words, name="words"),
    path("moves/words/suggest/", words.suggest, name="suggest-words"),
    path("projects/", projects.projects, name="projects"),
    path("projects/pots/", projects.pots, name="pots"),
    path("projects/shares/", projects.reprice, name="reprice"),
    path("projects/months/", months.months, name="months"),
    path("efficiency/", scores.scores, name="efficiency"),
    path("efficiency/ask/", inquiries.ask, name="ask-figures"),
    path("efficiency/use/", scores.use_scores, name="use-scores"),
    path("efficiency/combination/", combination.combination, name="combination"),
    path("efficiency/figures/", figures.figures, name="figures"),
    path("efficiency/columns/new/", figures.save_column, name="new-column"),
    path("efficiency/columns/<int:number>/", figures.save_column, name="indicator"),
    path("efficiency/columns/<int:number>/delete/", figures.delete_column, name="delete-indicator"),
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
    path("import/", page.import_table, name="import-into"),
    path("today/", grids.today, name="today"),
    path("matrix/", matrix.matrix, name="matrix"),
    path("moves/", grids.moves, name="moves"),
    path("moves/reviewed/", grids.reviewed, name="reviewed"),
    path("moves/reviewed/<int:number>/", grids.reviewed, name="reviewed"),
    path("resources/new/", studies.edit_resource, name="new-resource"),
    path("resources/<int:number>/", studies.edit_resource, name="resource"),
    path("resources/<int:number>/delete/", studies.delete_resource, name="delete-resource"),
    path("limits/", pages.limits, name="limits"),
    path("limits/new/", pages.edit_limit, name="new-limit"),
    path("limits/<int:number>/", pages.edit_limit, name="limit"),
    path("limits/<int:number>/switch/", pages.switch, {"part": "limit"}, name="switch-limit"),
    path("limits/<int:number>/delete/", pages.delete, {"part": "limit"}, name="delete-limit"),
    path("rules/new/", pages.edit_rule, name="new-rule"),
    path("rules/<int:number>/", pages.edit_rule, name="rule"),
    path("rules/<int:number>/switch/", pages.switch, {"part": "rule"}, name="switch-rule"),
    path("rules/<int:number>/delete/", pages.delete, {"part": "rule"}, name="delete-rule"),
    path("export/<slug:format>/", downloads.download, name="export"),
    path("gusek/", downloads.gusek, name="gusek"),
    path("settings/", studies.study_settings, name="settings"),
    path("delete/", studies.delete_study, name="delete-study"),
    path("restore/", studies.restore_study, name="restore-study"),
    path("erase/", studies.erase_study, name="erase-study"),
    path("share/", people.share, name="share"),
    path("history/changes/", changes.journal, name="journal"),
    path("history/changes/<int:number>/", changes.change, name="change"),
    path("history/changes/<int:number>/undo/", changes.go_back, {"alone": True}, name="undo-change"),
    path("history/changes/<int:number>/go-back/", changes.go_back, {"alone": False}, name="before-change"),
    path("history/imports/", imports.imports, name="imports"),
]

handler400 = "matrixapp.views.middleware.bad_request"
urlpatterns = [
    path("", home.home, name="home"),
    path("studies/new/", home.new_study, name="new-study"),
    path("studies/upload/", home.upload_study, name="upload-study"),
    path("studies/import/", page.import_table, name="import"),
    path("templates/<slug:template>.xlsx", downloads.blank_workbook, name="blank-workbook"),
    path("examples/<slug:key>/", home.open_example, name="example"),
    path("scenarios/<int:key>/", include(workspace)),
    path(
        "favicon.ico",
        login_not_required(RedirectView.as_view(url=f"{settings.STATIC_URL}icon.svg")),
        name="favicon",
    ),
    path("setup/<str:token>/", setup.setup, name="setup"),
    path("welcome/<uidb64>/<token>/", setup.welcome, name="welcome"),
    path("people/", people.people, name="people"),
    path("tokens/", people.tokens, name="tokens"),
    path("ready/", readiness.ready, name="ready"),
    path("health/", health.health, name="health"),
    path("api/v1/", api.urls),
    path("sign-in/", auth.LoginView.as_view(template_name="accounts/login.html"), name="sign-in"),
    path("sign-out/", auth.LogoutView.as_view(), name="sign-out"),
    path(
        "password/",
        auth.PasswordChangeView.as_view(
            template_name="accounts/password.html", success_url=reverse_lazy("home")
        ),
        name="password",
    ),
    # A signed-in user who is no administrator comes here; a stranger is sent to sign in first.
    path("admin/login/", RedirectView.as_view(pattern_name="home"), name="admin-login"),
    path("admin/", admin.site.urls),
]
