from importlib import import_module

from django.apps import AppConfig
from django.db.backends.signals import connection_created
from django.db.models.signals import post_migrate


class StratmatrixConfig(AppConfig):
    name = "matrixapp"
    verbose_name = "Stratmatrix"

    def ready(self) -> None:
        triggers = import_module("matrixapp.services.history.triggers")  # needs the models
        connection_created.connect(triggers.prepare_connection)
        post_migrate.connect(triggers.install_in_postgresql, sender=self)
