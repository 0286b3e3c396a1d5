import os
import stat
from datetime import datetime, timedelta

import pytest
from axes.models import AccessAttempt
from django.conf import settings
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.core.management import call_command
from django.test import Client
from django.utils import timezone

from matrixapp.locations import secret_key
from matrixapp.services.accounts.people import issue_token
from matrixapp.services.accounts.setup import issue_setup_token

PASSWORD = "plum-orchard-9"


def follow(link, password=PASSWORD):
    """Whether the link let a new browser set the password and come in."""
    browser = Client()
    form = browser.get(link).get("Location", link)
    browser.post(form, {"new_password1": password, "new_password2": password})
    return browser.get("/").status_code == 200


def sign_in(username, password, **environ):
    return Client(**environ).post("/sign-in/", {"username": username, "password": password}).status_code


def invite(admin_client, username="anna"):
    return admin_client.post("/people/", {"do": "invite", "username": username}).context


def test_the_setup_link_works_once(client, django_user_model):
    stale, token = issue_setup_token(), issue_setup_token()
    account = {"username": "dean", "password1": "plum-orchard-9", "password2": "plum-orchard-9"}
    assert client.post(f"/setup/{stale}/", account).status_code == 410
    assert (
        b"too common"
        in client.post(
            f"/setup/{token}/", account | {"password1": "password", "password2": "password"}
        ).content
    )
    assert client.post(f"/setup/{token}/", account).status_code == 302
    assert client.post(f"/setup/{token}/", account | {"username": "second"}).status_code == 410
    assert django_user_model.objects.get().is_superuser
    assert issue_setup_token() is None


def test_the_secret_key_is_made_once_and_private(tmp_path):
    assert secret_key(tmp_path) == secret_key(tmp_path) != settings.SECRET_KEY
    if os.name == "posix":
        assert stat.S_IMODE((tmp_path / "secret_key").stat().st_mode) == 0o600


def test_an_invitation_works_once(admin_client, django_user_model):
    link = invite(admin_client)["link"]
    assert not follow(link, "password")
    assert follow(link)
    assert not follow(link, "another-orchard-7")
    assert sign_in("anna", PASSWORD) == 302
    assert not django_user_model.objects.get(username="anna").is_staff


def test_an_invitation_expires(admin_client, monkeypatch):
    link = invite(admin_client)["link"]
    monkeypatch.setattr(PasswordResetTokenGenerator, "_now", lambda _: datetime.now() + timedelta(days=8))
    assert not follow(link)


@pytest.mark.parametrize(("name", "fault"), [("ADMIN", "already"), ("a b", "no spaces"), ("", "up to 150")])
def test_a_bad_username_is_refused(admin_client, django_user_model, name, fault):
    assert fault in invite(admin_client, name)["fault"]
    assert django_user_model.objects.count() == 1


def test_a_reset_ends_the_password_the_session_and_earlier_links(admin_client, owner):
    owner.set_password(PASSWORD)
    owner.save()
    (browser := Client()).force_login(owner, "django.contrib.auth.backends.ModelBackend")
    assert browser.get("/").status_code == 200
    first, second = (admin_client.post("/people/", {"do": f"reset:{owner.pk}"}).context["link"] for _ in "12")
    assert (sign_in("owner", PASSWORD), browser.get("/").status_code) == (200, 302)
    assert not follow(first)
    assert follow(second)


def test_guessing_is_throttled_for_that_user_alone(admin_client, owner):
    owner.set_password(PASSWORD)
    owner.save()
    assert follow(invite(admin_client)["link"])
    assert [sign_in("owner", "guess") for _ in range(5)] == [200] * 4 + [429]
    assert (sign_in("owner", PASSWORD), sign_in("anna", PASSWORD)) == (429, 302)
    assert follow(admin_client.post("/people/", {"do": f"reset:{owner.pk}"}).context["link"])
    assert sign_in("owner", PASSWORD) == 302


def test_a_user_who_is_switched_off_is_out(admin_client, admin_user, owner):
    (browser := Client()).force_login(owner)
    for do, status in (("off", 302), ("on", 200)):
        admin_client.post("/people/", {"do": f"{do}:{owner.pk}"})
        assert browser.get("/").status_code == status
    assert admin_client.post("/people/", {"do": f"off:{admin_user.pk}"}).status_code == 404


def works(token):
    return Client().get("/api/v1/studies", headers={"Authorization": f"Bearer {token}"}).status_code == 200


@pytest.fixture
def token(owner):
    owner.set_password(PASSWORD)
    owner.save()
    return issue_token(user=owner, name="Nightly report")


@pytest.mark.parametrize("way", ["people", "admin", "admin, no password", "command", "own change"])
def test_a_new_password_revokes_that_users_tokens(admin_client, admin_user, owner, token, monkeypatch, way):
    others, new = issue_token(user=admin_user, name="Another's"), "another-orchard-7"
    assert works(token)
    if way == "people":
        admin_client.post("/people/", {"do": f"reset:{owner.pk}"})
    elif way == "command":
        monkeypatch.setattr("getpass.getpass", lambda prompt: new)
        call_command("changepassword", "owner")
    elif way == "own change":
        (browser := Client()).force_login(owner, "django.contrib.auth.backends.ModelBackend")
        assert "This also revokes your" in browser.get("/password/").text
        browser.post("/password/", {"old_password": PASSWORD, "new_password1": new, "new_password2": new})
    else:
        usable = {"usable_password": "true", "password1": new, "password2": new}
        fields = usable if way == "admin" else {"usable_password": "false", "unset-password": "1"}
        admin_client.post(f"/admin/auth/user/{owner.pk}/password/", fields)
    assert (works(token), works(others)) == (False, True)


def test_a_stronger_hash_or_another_edit_keeps_the_tokens(owner, token, settings):
    settings.PASSWORD_HASHERS = [
        "django.contrib.auth.hashers.ScryptPasswordHasher",
        *settings.PASSWORD_HASHERS,
    ]
    assert sign_in("owner", PASSWORD) == 302
    owner.refresh_from_db()
    owner.email = "owner@plans.example"
    owner.save()
    assert (owner.password.startswith("scrypt"), works(token)) == (True, True)


def test_people_shows_who_is_locked_out_and_lets_them_in(admin_client, owner, token):
    def guess(times):
        for number in range(times):
            sign_in("owner", "guess", REMOTE_ADDR="203.0.113.9", HTTP_USER_AGENT=f"Browser {number}")

    def shown():
        return "Wrong passwords from 203.0.113.9" in admin_client.get("/people/").text

    guess(4)
    assert not shown()
    guess(1)
    assert shown()
    assert admin_client.get("/people/").context["listed"][0] == owner
    (browser := Client()).force_login(owner, "django.contrib.auth.backends.ModelBackend")
    assert browser.post("/people/", {"do": f"let-in:{owner.pk}"}).status_code == 403
    admin_client.post("/people/", {"do": f"let-in:{owner.pk}"})
    assert (shown(), sign_in("owner", PASSWORD, REMOTE_ADDR="203.0.113.9"), works(token)) == (
        False,
        302,
        True,
    )
    guess(5)
    AccessAttempt.objects.update(attempt_time=timezone.now() - settings.AXES_COOLOFF_TIME)
    assert not shown()


def test_people_lists_everyone_when_nobody_is_locked_out(admin_client, owner):
    assert [user.username for user, _ in admin_client.get("/people/").context["rows"]] == ["admin", "owner"]
