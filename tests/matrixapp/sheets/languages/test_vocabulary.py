import codecs
import re

import pytest

from matrixapp.sheets.languages.vocabulary import languages, meaning
from tests.support.studies import ROOT

ENGLISH = next(each for each in languages() if each.code == "en")


@pytest.mark.parametrize("language", languages(), ids=lambda each: each.code)
def test_a_language_has_only_known_keys_and_each_term_is_found(language):
    assert language.terms.keys() <= ENGLISH.terms.keys()
    assert len(language.months) in (0, 12)
    assert all(map(codecs.lookup, language.encodings))
    for concept, listed in language.terms.items():
        for term in filter(None, (each.strip(" \n*=") for each in listed.split(","))):
            assert meaning(term).has(concept), term


@pytest.mark.parametrize("language", languages(), ids=lambda each: each.code)
def test_the_import_page_and_the_manual_name_a_language(language):
    text = (ROOT / "matrixapp/sheets/languages" / f"{language.code}.toml").read_text(encoding="utf-8")
    name = re.match(r"# (\w+)", text)[1]
    for page in ("templates/importing/page.html", "docs/spreadsheets.md"):
        assert name in (ROOT / page).read_text(encoding="utf-8"), page
