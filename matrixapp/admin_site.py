"""The admin as a whole, under the product's name and in its words."""

from typing import Any

from django.apps import apps
from django.contrib import admin
from django.contrib.admin import apps as admin_apps
from django.http import HttpRequest

SECTIONS = {"matrixapp": "Studies", "auth": "People", "axes": "Lock-outs"}  # in their order on the page
NEVER_WRITTEN = ("AccessLog", "AccessFailureLog")  # the settings switch these logs of django-axes off
FIELD_WORDS = {  # where the pages have another word than the field's name
    "Study": {
        "noun_one": "word for one object",
        "noun_many": "word for several",
        "number_style": "decimal mark",
        "withdrawal": "free moves outside",
        "has_accepted_steps": "keep near an earlier roadmap",
    },
    "Object": {"area": "area today", "required": "must-have"},
    "Criterion": {"min": "lowest rating", "max": "highest rating"},
    "Action": {
        "adds_x": "adds to x",
        "adds_y": "adds to y",
        "cost_per_size": "cost for each unit of size",
        "by_objects": "only for some objects",
        "by_groups": "only for some groups",
    },
    "Bonus": {"condition_count": "number of conditions"},
    "BonusArea": {"position": "condition"},
    "AreaRank": {"value": "rank"},
    "DefaultCost": {"origin": "from", "cost_per_size": "cost for each unit of size"},
    "Limit": {"min": "at least", "max": "at most", "per": "for each", "enabled": "switched on"},
    "LimitBound": {"min": "at least", "max": "at most"},
    "Rule": {"enabled": "switched on", "before": "in that order"},
    "Panel": {"min": "lowest rating", "max": "highest rating"},
    "Panellist": {"compares": "compares criteria"},
    "Run": {"heartbeat": "last sign of life", "note": "reason for accepting"},
}


class Site(admin.AdminSite):
    site_header = site_title = "Stratmatrix"
    index_title = "Administration"

    def get_app_list(self, request: HttpRequest, app_label: str | None = None) -> list[Any]:
        sections = super().get_app_list(request, app_label)
        for section in sections:
            section["models"] = [
                each for each in section["models"] if each["object_name"] not in NEVER_WRITTEN
            ]
        places = {label: place for place, label in enumerate(SECTIONS)}
        return sorted(sections, key=lambda section: places.get(section["app_label"], len(places)))


class AdminConfig(admin_apps.AdminConfig):
    default_site = "matrixapp.admin_site.Site"

    def ready(self) -> None:
        for label, name in SECTIONS.items():
            apps.get_app_config(label).verbose_name = name
        # Migrations read what a model or field was declared with, so they do not see these.
        attempts = apps.get_model("axes", "AccessAttempt")._meta
        attempts.verbose_name, attempts.verbose_name_plural = "wrong password", "wrong passwords"
        for model, words in FIELD_WORDS.items():
            for field in apps.get_model("matrixapp", model)._meta.fields:
                field.verbose_name = words.get(field.name, field.verbose_name)
        super().ready()
