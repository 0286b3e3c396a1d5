"""Headers, and names that look like markup or formulas."""

import io
import re
import subprocess
import zipfile
from html.parser import HTMLParser
from urllib.error import HTTPError
from urllib.parse import unquote
from urllib.request import Request, urlopen
from xml.etree import ElementTree

import pytest
from django.urls import reverse
from pptx import Presentation

from matrixapp import urls
from matrixapp.services.studies import create_study
from tests.support.runs import solved_run
from tests.support.server import COMMAND, Server
from tests.support.studies import HOSTILE, ROOT, hostile_study


class Markup(HTMLParser):
    """What in a page would run, or came from a name."""

    def __init__(self, page):
        super().__init__()
        self.found = []
        self.feed(page)

    def handle_starttag(self, tag, pairs):
        given = dict(pairs)
        inline = tag == "script" and "src" not in given and given.get("type") != "application/json"
        if inline or tag == "blink" or any(name.startswith(("on", "hx-on")) for name in given):
            self.found.append((tag, given))


@pytest.fixture
def hostile(owner):
    solved_run(scenario := create_study(owner=owner, content=hostile_study()))
    return scenario


def download(visitor, name, *parts):
    answer = visitor.get(reverse(name, args=parts))
    assert answer.status_code == 200
    return answer


def test_no_page_has_inline_script_or_markup_from_a_name(visitor, hostile):
    pages = [reverse(r.name, args=[hostile.pk]) for r in urls.workspace if not r.pattern.converters]
    pages += ["/", reverse("object", args=[hostile.pk, hostile.study.object_set.first().pk])]
    named = 0
    for url in pages:
        answer = visitor.get(url, follow=True)
        assert Markup(answer.text).found == [], url
        assert "'unsafe-inline'" not in re.search("script-src[^;]*", answer["Content-Security-Policy"])[0]
        named += "&lt;blink" in answer.text
    assert named > 20


def test_a_file_name_is_one_harmless_name(visitor, hostile):
    for name, form in (("export", "json"), ("export", "gmpl"), ("report-file", "pptx")):
        given = unquote(download(visitor, name, hostile.pk, form)["Content-Disposition"])
        assert re.fullmatch(r"attachment; filename\*?=(utf-8'')?\"?\w[\w .()-]*\"?", given), given


@pytest.mark.parametrize("name", ["export", "report-file"])
def test_a_spreadsheet_holds_names_as_text(visitor, hostile, name):
    with zipfile.ZipFile(io.BytesIO(download(visitor, name, hostile.pk, "xlsx").content)) as book:
        parts = [ElementTree.fromstring(book.read(n)) for n in book.namelist() if re.match(r"xl/.*\.xml$", n)]
    assert any(HOSTILE in (each.text or "") for part in parts for each in part.findall(".//{*}t"))
    assert not any("blink" in (each.text or "") for part in parts for each in part.findall(".//{*}f"))


def test_slides_and_pictures_hold_names_as_text(visitor, hostile):
    deck = Presentation(io.BytesIO(download(visitor, "report-file", hostile.pk, "pptx").content))
    texts = [shape.text_frame.text for slide in deck.slides for shape in slide.shapes if shape.has_text_frame]
    assert any(HOSTILE in text for text in texts)
    picture = ElementTree.fromstring(download(visitor, "report-file", hostile.pk, "svg").content)
    assert "<blink" in "".join(picture.itertext())
    assert picture.findall(".//{*}blink") == picture.findall(".//{*}script") == []


def test_too_much_at_once_is_refused_in_words(visitor, scenario, settings):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 100
    for page, kind in (("objects", "application/json"), ("gusek", "application/x-www-form-urlencoded")):
        answer = visitor.post(reverse(page, args=[scenario.pk]), "output=" + "1" * 200, content_type=kind)
        assert (answer.status_code, "too much to send" in answer.text) == (413, True)


@pytest.mark.slow
def test_behind_https(tmp_path):
    server = Server(tmp_path, "--no-worker", STRATMATRIX_HTTPS="1", STRATMATRIX_ALLOWED_HOSTS="plans.example")
    try:
        check = [*COMMAND, "check", "--deploy", "--fail-level", "WARNING"]
        assert subprocess.run(check, env=server.env, check=False).returncode == 0
        with urlopen(Request(f"{server.url}/sign-in/", headers={"Host": "plans.example"})) as answer:
            assert "Secure" in answer.headers["Set-Cookie"]
            assert "max-age=31536000" in answer.headers["Strict-Transport-Security"]
        with pytest.raises(HTTPError, match="400"):
            urlopen(Request(f"{server.url}/sign-in/", headers={"Host": "other.example"}))
    finally:
        server.stop()


def test_every_form_that_posts_has_its_token_so_that_it_works_before_any_script():
    templates = (path.read_text(encoding="utf-8") for path in (ROOT / "templates").rglob("*.html"))
    forms = [
        form for text in templates for form in re.findall(r'(?s)<form[^>]*method="post".*?</form>', text)
    ]
    assert len(forms) > 30
    assert [form for form in forms if "{% csrf_token %}" not in form] == []
