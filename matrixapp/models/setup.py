"""The single-use link that creates the first administrator."""

from django.db import models


class SetupLink(models.Model):
    digest = models.CharField(max_length=64, unique=True)  # SHA-256 of the token, which is never stored
    created = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"Set-up link of {self.created:%Y-%m-%d}"
