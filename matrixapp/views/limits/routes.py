"""The routes of limits, rules and bonuses, under a scenario's address."""

from django.urls import path

from matrixapp.views.limits import bonuses, pages

LIMITS = [
    path("limits/", pages.limits, name="limits"),
    path("limits/new/", pages.edit_limit, name="new-limit"),
    path("limits/<int:number>/", pages.edit_limit, name="limit"),
    path("limits/<int:number>/switch/", pages.switch, {"part": "limit"}, name="switch-limit"),
    path("limits/<int:number>/delete/", pages.delete, {"part": "limit"}, name="delete-limit"),
    path("rules/new/", pages.edit_rule, name="new-rule"),
    path("rules/<int:number>/", pages.edit_rule, name="rule"),
    path("rules/<int:number>/switch/", pages.switch, {"part": "rule"}, name="switch-rule"),
    path("rules/<int:number>/delete/", pages.delete, {"part": "rule"}, name="delete-rule"),
    path("bonuses/new/", bonuses.edit_bonus, name="new-bonus"),
    path("bonuses/<int:number>/", bonuses.edit_bonus, name="bonus"),
    path("bonuses/<int:number>/delete/", bonuses.delete_bonus, name="delete-bonus"),
]
