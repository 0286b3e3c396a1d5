"""What must happen whichever page or command sets it off, Django's own included."""

from importlib import import_module

from django.apps import AppConfig
from django.conf import settings
from django.core.signals import request_started
from django.db.backends.signals import connection_created
from django.db.models.signals import pre_save


class Hooks(AppConfig):
    name = "matrixapp.hooks"

    def ready(self) -> None:
        # These need the models to be loaded.
        outages = import_module("matrixapp.services.outages")
        people = import_module("matrixapp.services.people")
        connection_created.connect(outages.note_file)
        request_started.connect(outages.leave_stale_connection)
        pre_save.connect(people.before_saving_user, sender=settings.AUTH_USER_MODEL)
