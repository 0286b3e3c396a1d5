"""What must happen whichever page or command sets it off, Django's own included."""

from importlib import import_module

from django.apps import AppConfig
from django.core.signals import request_started
from django.db.backends.signals import connection_created


class Hooks(AppConfig):
    name = "matrixapp.hooks"

    def ready(self) -> None:
        # These need the models to be loaded.
        outages = import_module("matrixapp.services.outages")
        connection_created.connect(outages.note_file)
        request_started.connect(outages.leave_stale_connection)
