"""The site's routes. Those of a study are in each tab's `routes.py`, under the scenario that they show."""

from django.conf import settings
from django.contrib import admin
from django.contrib.auth import views as auth
from django.contrib.auth.decorators import login_not_required
from django.urls import URLPattern, include, path, reverse_lazy
from django.views.generic import RedirectView

from matrixapp.api.root import api
from matrixapp.views.accounts import people, setup
from matrixapp.views.accounts.routes import ACCOUNTS
from matrixapp.views.comments.routes import COMMENTS
from matrixapp.views.costs.routes import COSTS
from matrixapp.views.efficiency.routes import EFFICIENCY
from matrixapp.views.explore.routes import EXPLORE
from matrixapp.views.export import downloads
from matrixapp.views.export.routes import EXPORT
from matrixapp.views.history.routes import HISTORY
from matrixapp.views.importing.page import import_table
from matrixapp.views.importing.routes import IMPORTING
from matrixapp.views.limits.routes import LIMITS
from matrixapp.views.objects.routes import OBJECTS
from matrixapp.views.panel.result.routes import PANEL_RESULT
from matrixapp.views.panel.routes import BY_LINK, PANEL
from matrixapp.views.panel.tables.routes import PANEL_TABLES
from matrixapp.views.periods.routes import PERIODS
from matrixapp.views.plan.routes import PLAN
from matrixapp.views.review.routes import REVIEW
from matrixapp.views.site import chart, health, readiness
from matrixapp.views.studies import home
from matrixapp.views.studies.routes import STUDIES
from matrixapp.views.weighing.routes import WEIGHING

workspace: list[URLPattern] = [
    *PLAN,
    *PERIODS,
    *REVIEW,
    *OBJECTS,
    *WEIGHING,
    *PANEL,
    *PANEL_RESULT,
    *PANEL_TABLES,
    *COSTS,
    *LIMITS,
    *EXPLORE,
    *EFFICIENCY,
    *HISTORY,
    *COMMENTS,
    *STUDIES,
    *IMPORTING,
    *EXPORT,
    *ACCOUNTS,
]

handler400 = "matrixapp.views.middleware.bad_request"
urlpatterns = [
    path("", home.home, name="home"),
    path("studies/new/", home.new_study, name="new-study"),
    path("studies/upload/", home.upload_study, name="upload-study"),
    path("studies/import/", import_table, name="import"),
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
    *BY_LINK,
    path("people/", people.people, name="people"),
    path("tokens/", people.tokens, name="tokens"),
    path("chart/", chart.chart, name="chart"),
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
