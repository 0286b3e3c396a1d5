import codecs

import pytest

from matrixapp.sheets.languages.vocabulary import languages, meaning

ENGLISH = next(each for each in languages() if each.code == "en")


@pytest.mark.parametrize("language", languages(), ids=lambda each: each.code)
def test_a_language_has_only_known_keys_and_each_term_is_found(language):
    assert language.terms.keys() <= ENGLISH.terms.keys()
    assert len(language.months) in (0, 12)
    assert all(map(codecs.lookup, language.encodings))
    for concept, listed in language.terms.items():
        for term in filter(None, (each.strip(" \n*=") for each in listed.split(","))):
            assert meaning(term).has(concept), term
