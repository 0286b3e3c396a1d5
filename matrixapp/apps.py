from django.apps import AppConfig


class StratmatrixConfig(AppConfig):
    name = "matrixapp"
    verbose_name = "Stratmatrix"
