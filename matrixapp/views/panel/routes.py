"""The panel's routes: those of an editor, under a scenario's address, and those of a member."""

from django.urls import path

from matrixapp.views.panel import door, members, page, settings

PANEL = [
    path("panel/", page.panel, name="panel"),
    path("panel/close/", page.close, name="close-panel"),
    path("panel/reopen/", page.reopen, name="reopen-panel"),
    path("panel/settings/", settings.settings, name="panel-settings"),
    path("panel/delete/", settings.delete, name="delete-panel"),
    path("panel/members/<int:number>/", members.member, name="panellist"),
    path("panel/members/<int:number>/delete/", members.remove, name="delete-panellist"),
    path("panel/members/<int:number>/answers/", members.type_answers, name="type-answers"),
]
BY_LINK = [
    path("panel/", door.door, name="panel-door"),
    path("panel/<int:link>/", door.questions, name="panel-questions"),
]
