"""Creating the first administrator, and setting a password by a link."""

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import UserCreationForm
from django.contrib.auth.views import PasswordResetConfirmView
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse_lazy

from matrixapp.services.accounts.setup import create_first_administrator, is_setup_token
from matrixapp.services.runs.lifecycle import start_run
from matrixapp.services.studies import create_study
from matrixapp.study.errors import StudyError
from matrixapp.study.format.examples import example
from matrixapp.views.plan.runs import launch

BACKEND = "django.contrib.auth.backends.ModelBackend"


@login_not_required
def setup(request: HttpRequest, token: str) -> HttpResponse:
    if not is_setup_token(token):
        return render(request, "accounts/link_used.html", status=410)
    form: UserCreationForm = UserCreationForm(request.POST or None, label_suffix="")
    if form.is_valid():
        given = form.cleaned_data
        try:
            user = create_first_administrator(
                token=token, username=given["username"], password=given["password1"]
            )
        except StudyError:
            return render(request, "accounts/link_used.html", status=410)
        login(request, user, BACKEND)
        scenario = create_study(owner=user, content=example("university"))
        messages.info(
            request, "This is an example to try. To start a study of your own, click Stratmatrix above."
        )
        return launch(start_run(scenario=scenario, author=user))
    form.fields["username"].help_text = form.fields["password2"].help_text = ""
    form.fields["password1"].help_text = "At least 8 characters, and not a common password."
    form.fields["password2"].label = "Password again"
    return render(request, "accounts/setup.html", {"form": form})


welcome = PasswordResetConfirmView.as_view(
    template_name="accounts/welcome.html",
    post_reset_login=True,
    post_reset_login_backend=BACKEND,
    success_url=reverse_lazy("home"),
)
