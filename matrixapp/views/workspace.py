"""What every page of a study shares: the one lookup that fetches and authorises, and its frame."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, Literal, cast

from django.conf.locale import LANG_INFO
from django.contrib.auth.models import User
from django.core.paginator import Page, Paginator
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.formats import get_format
from django.utils.translation.trans_real import parse_accept_lang_header

from matrixapp.models import Object, Scenario, Study
from matrixapp.services.accounts.access import RIGHTS, Right, fetch, role_of
from matrixapp.services.history.describing import Description
from matrixapp.services.locks import lock
from matrixapp.services.store.loading import noun_of
from matrixapp.study.errors import StudyError
from matrixapp.study.format.sizes import LONGEST_NAME
from matrixapp.study.numbers.styles import MARKS, style, unit
from matrixapp.study.posted_text import as_stored
from matrixapp.study.wording.results import worth_words
from matrixapp.views.navigation import Navigation
from matrixapp.views.rights import NEEDS, denied_to

PAGE_SIZES = (50, 200, 500)
UNDOABLE = "History can bring it back."


def user_of(request: HttpRequest) -> User:
    return cast(User, request.user)  # the middleware has turned strangers away


def browser_style(request: HttpRequest) -> Literal["point", "comma"]:
    """The number style of the browser's first language."""
    wanted = parse_accept_lang_header(request.headers.get("Accept-Language", ""))
    language = wanted[0][0] if wanted else ""
    known = next((code for code in (language, language.partition("-")[0]) if code in LANG_INFO), "en")
    return "comma" if get_format("DECIMAL_SEPARATOR", known, use_l10n=True) == "," else "point"


def _style_of_page(request: HttpRequest) -> str:
    """The style that the sending page was drawn in. Its 250,000 stays so if the study's has changed."""
    sent = request.headers.get("X-Numbers") or request.POST.get("page-numbers", "")
    return sent if sent in MARKS else ""


def use_numbers_of(request: HttpRequest, study: Study) -> None:
    """Until the request ends."""
    style.set(_style_of_page(request) or study.number_style or browser_style(request))
    unit.set(study.currency)


def open_scenario(request: HttpRequest, key: int, *, deleted: bool = False) -> Scenario:
    """With the right that this route needs for this request. Its way with numbers is then in force."""
    assert request.resolver_match is not None
    to_open, to_post = NEEDS[str(request.resolver_match.url_name)]
    scenario = fetch(
        user_of(request), key, to_open if request.method in ("GET", "HEAD") else to_post, deleted=deleted
    )
    use_numbers_of(request, scenario.study)
    return scenario


def alone(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """A POST holds the study's lock from its first check to its last write."""

    @wraps(view)
    def locking(request: HttpRequest, key: int, **parts: Any) -> HttpResponse:
        if request.method != "POST":
            return view(request, key, **parts)
        with lock(open_scenario(request, key).study_id):
            return view(request, key, **parts)

    return locking


def page(request: HttpRequest, scenario: Scenario, template: str, tab: str, **context: Any) -> HttpResponse:
    """`tab` is the route that leads back from this page, and that another scenario opens at."""
    role = role_of(scenario)
    frame = {
        "scenario": scenario,
        "study": scenario.study,
        "noun": noun_of(scenario.study),
        "worth": worth_words(scenario.study.kind),
        "number_style": style.get(),
        "navigation": Navigation(request, scenario),
        "tab": tab,
        "role": role,
        "denied": denied_to(role),
    }
    rights = {f"may_{right.name.lower()}": right in RIGHTS[role] for right in Right}
    return render(request, template, frame | rights | context)


def confirm(
    request: HttpRequest, scenario: Scenario, tab: str, question: str, detail: str = ""
) -> HttpResponse:
    """The page that asks before something is deleted."""
    return page(request, scenario, "confirm.html", tab, question=question, detail=detail)


def naming(
    request: HttpRequest,
    scenario: Scenario,
    save: Callable[[str], HttpResponse],
    name: str,
    title: str,
    detail: str,
    verb: str,
) -> HttpResponse:
    """The page that asks for a name, and passes it to `save`. `verb` labels its button."""
    was = name
    fault = ""
    if request.method == "POST":
        name = as_stored(request.POST.get("name", "").strip(), name)
        try:
            if len(name) > LONGEST_NAME:
                raise StudyError(f"A name has up to {LONGEST_NAME} characters.")
            return save(name)
        except StudyError as error:
            fault = str(error)
    return page(
        request,
        scenario,
        "name.html",
        "",
        name=name,
        was=was,
        fault=fault,
        title=title,
        detail=detail,
        verb=verb,
    )


def is_htmx(request: HttpRequest) -> bool:
    return request.headers.get("HX-Request") == "true"


def seed_of(request: HttpRequest) -> int:
    seed = request.GET.get("seed", "")
    return int(seed) if seed.isdecimal() and len(seed) < 10 else 0


def paged(
    request: HttpRequest, rows: Sequence[Any] | QuerySet | Description, size: int = 0, name: str = "page"
) -> Page:
    """One page of the rows. Without a `size`, the user chooses it."""
    chosen = size or next((n for n in PAGE_SIZES if str(n) == request.GET.get("rows")), PAGE_SIZES[0])
    paginator = Paginator(cast(Any, rows), chosen)
    number = request.GET.get(name)
    return paginator.get_page(paginator.num_pages if number == "last" else number)


def matching_objects(scenario: Scenario, query: str) -> QuerySet[Object]:
    objects = scenario.study.object_set.all()
    query = query.strip()
    if not query:
        return objects
    if query.isascii():
        return objects.filter(Q(name__icontains=query) | Q(group__icontains=query))
    # SQLite's LIKE ignores case in ASCII alone; its REGEXP is Python's, which knows every alphabet.
    pattern = "".join(map(_escaped, query))
    return objects.filter(Q(name__iregex=pattern) | Q(group__iregex=pattern))


def _escaped(character: str) -> str:
    return character if character.isalnum() or not character.isascii() else f"\\{character}"
