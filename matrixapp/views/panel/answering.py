"""A member's questions: a pair at a time, an object at a time, and all that they have answered.

The member reaches them by a link, and an editor who types for them from the study. Each gives its own frame.
"""

from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from matrixapp import models
from matrixapp.services.panel.answers import GONE
from matrixapp.services.panel.links import LinkEndedError
from matrixapp.services.panel.progress import Pair, progress_of
from matrixapp.services.panel.sitting import LONGEST_NOTE, Sitting
from matrixapp.study.errors import StudyError
from matrixapp.study.posted_text import as_stored
from matrixapp.study.wording.comparisons import DEGREES
from matrixapp.views.panel.overview import object_address, pair_address, weighed_axes
from matrixapp.views.panel.rating_form import RatingForm
from matrixapp.views.weighing.choices import choice_of, read_choice
from matrixapp.views.workspace import paged

OBJECTS_A_PAGE = 100


class Answering:
    def __init__(self, request: HttpRequest, sitting: Sitting, draw: Callable[..., HttpResponse]) -> None:
        self.request, self.sitting, self._draw = request, sitting, draw
        self.is_posted = request.method == "POST"
        self.is_by_script = "X-Answer" in request.headers  # which saves at once, and stays on its page
        self.pairs = sitting.questions.pairs if sitting.member.compares else []
        objects = sitting.study.object_set
        self.objects = (
            objects.all() if sitting.member.rates and sitting.questions.criteria else objects.none()
        )

    def respond(self) -> HttpResponse:
        query = self.request.GET
        if "pair" in query:
            pair = next((each for each in self.pairs if pair_address(each) == f"?pair={query['pair']}"), None)
            return self._compare(pair) if pair else self._gone()
        if "object" in query:
            key = query["object"]
            item = self.objects.filter(pk=key).first() if key.isdecimal() and len(key) < 19 else None
            return self._rate(item) if item else self._gone()
        return self._overview()

    def _gone(self) -> HttpResponse:
        if self.is_by_script:
            raise StudyError(GONE)
        return self._page("overview", **self._summary(), fault="That question is no longer asked.")

    def _page(self, name: str, **context: Any) -> HttpResponse:
        sitting = self.sitting
        [progress] = progress_of(sitting.questions, [sitting.member])
        shared = {"panel": sitting.panel, "member": sitting.member, "progress": progress}
        shared |= {"is_editor": sitting.link is None, "is_veiled": sitting.is_veiled}
        return self._draw(f"panel/answering/{name}.html", **shared, **context)

    def _go(self, query: str) -> HttpResponse:
        address = self.request.path + query
        return (
            HttpResponse(status=204, headers={"X-Onward": address})
            if self.is_by_script
            else redirect(address)
        )

    def _saved(self, save: Callable[[], None]) -> str:
        """What went wrong, if anything, for a page that keeps what was typed. A script is refused instead."""
        try:
            save()
        except StudyError as error:
            if self.is_by_script or isinstance(error, LinkEndedError):
                raise
            return str(error)
        return ""

    def _compare(self, pair: Pair) -> HttpResponse:
        sitting, place, fault = self.sitting, self.pairs.index(pair), ""
        first, second = pair.first.name, pair.second.name
        if self.is_posted:
            choice = self.request.POST.get("answer", "")
            if not (fault := self._saved(lambda: sitting.compare(pair, read_choice(choice, first, second)))):
                return self._go(self._open_pair(self.pairs[place + 1 :] + self.pairs[:place]))
        return self._page(
            "pair",
            question=f"Which matters more for {pair.first.axis.name or 'this axis'}?",
            first=first,
            second=second,
            degrees=DEGREES,
            chosen=choice_of(sitting.comparisons.get(pair.keys), first),
            is_hidden=pair.keys in sitting.compared and pair.keys not in sitting.comparisons,
            number=place + 1,
            back=pair_address(self.pairs[place - 1]) if place else "",
            onward=pair_address(self.pairs[place + 1]) if place + 1 < len(self.pairs) else "",
            fault=fault,
        )

    def _open_pair(self, pairs: list[Pair]) -> str:
        return next((pair_address(each) for each in pairs if each.keys not in self.sitting.compared), "")

    def _open_object(self) -> str:
        rated, wanted = self.sitting.rated, len(self.sitting.questions.criteria)
        keys = self.objects.values_list("pk", flat=True)[: len(rated) + 1]
        return next((object_address(key) for key in keys if rated.get(key, 0) < wanted), "")

    def _rate(self, item: models.Object) -> HttpResponse:
        keys = list(self.objects.values_list("pk", flat=True))
        place, fault = keys.index(item.pk), ""
        onward = object_address(keys[place + 1]) if place + 1 < len(keys) else ""
        form = RatingForm(self.sitting, item, self.request.POST if self.is_posted else None)
        if self.is_posted and not (fault := self._saved(form.save)):
            return self._go(onward)
        return self._page(
            "object",
            item=item,
            axes=form.axes,
            number=place + 1,
            count=len(keys),
            back=object_address(keys[place - 1]) if place else "",
            onward=onward,
            fault=fault,
        )

    def _overview(self) -> HttpResponse:
        if "note" not in self.request.POST:
            return self._page("overview", **self._summary(), fault="")
        text = as_stored(self.request.POST["note"].strip(), self.sitting.note)
        if fault := self._saved(lambda: self.sitting.write_note(text)):
            return self._page("overview", **self._summary() | {"note": text}, fault=fault)
        return self._go("")

    def _summary(self) -> dict[str, Any]:
        sitting = self.sitting
        listed, note = paged(self.request, self.objects, OBJECTS_A_PAGE), sitting.note
        return {
            "onward": self._open_pair(self.pairs) or self._open_object(),
            "weighed": weighed_axes(sitting) if self.pairs else [],
            "listed": listed,
            "objects": [(item, object_address(item.pk), sitting.rated.get(item.pk, 0)) for item in listed],
            "criteria_count": len(sitting.questions.criteria),
            "note": note,
            "is_note_hidden": not note and sitting.member.notes.exists(),
            "longest_note": LONGEST_NOTE,
        }
