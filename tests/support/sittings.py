"""An open panel, and its members' browsers."""

from django.test import Client

from matrixapp import models
from matrixapp.services.panel import running
from matrixapp.services.panel.progress import Questionnaire
from matrixapp.services.studies import create_study
from matrixapp.views.panel.overview import pair_address
from tests.support.panels import MEMBERS, rated_study


class Browser(Client):
    """One that has followed a link."""

    def __init__(self, invitation):
        super().__init__()
        self.member, self.secret = invitation.member, invitation.secret
        self.home = self.post("/panel/", {"link": self.secret})["Location"]

    def compare(self, number, answer):
        pair = Questionnaire(self.member.panel).pairs[number]
        return self.post(self.home + pair_address(pair), {"answer": answer})

    def rate(self, name, ratings, by_script=False):
        study = self.member.panel.study
        keys = dict(models.Criterion.objects.filter(axis__study=study).values_list("name", "pk"))
        fields = {f"rating-{keys[criterion]}": rating for criterion, rating in ratings.items()}
        address = f"{self.home}?object={study.object_set.get(name=name).pk}"
        return self.post(address, fields, headers={"X-Answer": "1"} if by_script else {})


class Typist(Browser):
    """An editor, on the page that types a member's answers."""

    def __init__(self, user, scenario, member):
        Client.__init__(self)
        self.force_login(user)
        self.member, self.home = member, f"/scenarios/{scenario.pk}/panel/members/{member.pk}/answers/"


def open_panel(owner, content=None, names=MEMBERS, **tasks):
    """The scenario, and each member's browser."""
    scenario = create_study(owner=owner, content=content or rated_study())
    running.save_panel(study=scenario.study, fields={})
    return scenario, [Browser(each) for each in running.invite(study=scenario.study, names=names, **tasks)]
