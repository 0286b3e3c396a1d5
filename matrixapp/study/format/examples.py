"""The example studies in fixtures/."""

from matrixapp.locations import ASSETS
from matrixapp.study.format.files import read_study
from matrixapp.study.schema import Study

EXAMPLES = {
    "university": "Seven faculties and a budget, from Kuchta, Ryńca, Skorupka and Duchaczek",
    "northfield": "Nine faculties, their ratings, and the actions that would raise them. Invented data",
    "bcg": "A BCG matrix of twelve products. Invented data",
    "appliances": "A five-year roadmap in which Cash cows pay for the next Star. Invented data",
    "ge": "A GE matrix of ten business units. Invented data",
    "shares": "Shares on the Ghana Stock Exchange for a budget of 10, from Tagyang",
    "adverts-prime-time": "Adverts for 1,200 seconds of Ghana Television, from Oppong",
    "adverts-adjacencies": "Adverts for 600 seconds around the news, from Oppong",
    "adverts-late-news": "Adverts for 600 seconds of the late news, from Oppong",
    "adverts-peak-time": "Adverts for 600 seconds of peak time, from Oppong",
    "libraries": "The efficiency of sixteen branches (DEA). Invented data",
}


def example(key: str) -> Study:
    return read_study((ASSETS / "fixtures" / f"{key}.json").read_bytes())
