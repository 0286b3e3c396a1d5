"""The application, and what must happen whichever page or command sets it off, Django's own included."""

from importlib import import_module

from django.apps import AppConfig
from django.conf import settings
from django.core.signals import request_started
from django.db.backends.signals import connection_created
from django.db.models.signals import post_migrate, pre_save


class StratmatrixConfig(AppConfig):
    name = "matrixapp"
    verbose_name = "Stratmatrix"

    def ready(self) -> None:
        # These need the models to be loaded.
        outages, people, triggers = (
            import_module(f"matrixapp.services.{name}")
            for name in ("upkeep.outages", "accounts.people", "history.triggers")
        )
        connection_created.connect(outages.note_file)
        connection_created.connect(triggers.prepare_connection)
        post_migrate.connect(triggers.install_in_postgresql, sender=self)
        request_started.connect(outages.leave_stale_connection)
        pre_save.connect(people.before_saving_user, sender=settings.AUTH_USER_MODEL)
