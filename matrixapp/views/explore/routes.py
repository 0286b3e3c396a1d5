"""The routes of the Explore tab, and of asking a question, under a scenario's address."""

from django.urls import path

from matrixapp.views import inquiries
from matrixapp.views.explore import (
    adopting,
    alternatives,
    bets,
    disputes,
    frontier,
    lifting,
    methods,
    own_plan,
    risk,
    why,
)

EXPLORE = [
    path("runs/<int:number>/ask/", inquiries.ask, name="ask"),
    path("runs/<int:number>/adjust/", adopting.adjust, name="adjust"),
    path("runs/<int:number>/pin/", adopting.pin, name="pin"),
    path("runs/<int:number>/choose/", adopting.choose, name="choose"),
    path("inquiries/<int:number>/", inquiries.follow, name="inquiry"),
    path("inquiries/<int:number>/stop/", inquiries.stop, name="stop-inquiry"),
    path("explore/", frontier.frontier, name="explore"),
    path("explore/step/", frontier.step, name="step"),
    path("explore/why/", why.why, name="why"),
    path("explore/lift/", lifting.lifting, name="lift"),
    path("explore/others/", alternatives.alternatives, name="others"),
    path("explore/own/", own_plan.own_plan, name="own-plan"),
    path("explore/own/act/", own_plan.act, name="own-action"),
    path("explore/methods/", methods.methods, name="methods"),
    path("explore/risk/", risk.risk, name="risk"),
    path("explore/bets/", bets.bets, name="bets"),
    path("explore/panel/", disputes.disputes, name="disputes"),
]
