"""The example studies in fixtures/."""

from functools import cache

from matrixapp.locations import ASSETS
from matrixapp.study.files import read_study
from matrixapp.study.schema import Study

EXAMPLES = {
    "university": "Seven faculties and a budget, from Kuchta, Ryńca, Skorupka and Duchaczek",
    "bcg": "A BCG matrix of twelve products. Invented data",
    "ge": "A GE matrix of ten business units. Invented data",
}


@cache
def example(key: str) -> Study:
    return read_study((ASSETS / "fixtures" / f"{key}.json").read_bytes())
