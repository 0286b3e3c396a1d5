"""Price histories as exchanges and programs write them."""

from datetime import date
from decimal import Decimal as D

import pytest

from matrixapp.sheets.values.days import readings
from tests.support.spreadsheets import account_of, imported, offers, proposed, xlsx

# ACME grows 10% a day at a mean of 11.0333, and Bolt 5% at 42.0333.
BOTH = {"ACME": (D("11.0333"), D("0.1")), "Bolt": (D("42.0333"), D("0.05"))}
DAYS = [("2024-03-04", "10", "40"), ("2024-03-05", "11", "42"), ("2024-03-06", "12.1", "44.1")]


def table(header, *lines):
    return "\n".join(
        [header, *(line.format(day, a, b, k=k) for k, (day, a, b) in enumerate(DAYS, 1) for line in lines)]
    )


@pytest.mark.parametrize(
    "content",
    [
        table("#,Date,ACME,Bolt,Volume", "{k},{0},{1},{2},900"),
        table("Date,Symbol,Open,Close,Volume", "{0},ACME,9,{1},5", "{0},Bolt,9,{2},7"),
        table("Aktie,Datum,Kurs", "ACME,{0},{1}", "Bolt,{0},{2}"),
        table("Price,Close,Close,Volume,Volume\nTicker,ACME,Bolt,ACME,Bolt\nDate,,,,", "{0},{1},{2},5,7"),
        table(",ACME,,Bolt,\nDate,Open,Close,Open,Close", "{0},9,{1},9,{2}"),
        table("Date,ACME.Close,ACME.Volume,Bolt.Close,Bolt.Volume", "{0},{1},5,{2},7"),
        table("Date,ACME,Date,Bolt", "{0},{1},{0},{2}"),
        table("Date,ACME,Bolt,ACME return,Bolt return", "{0},{1},{2},0.1,-0.05"),
        table("ACME,,,Bolt,\nDate,PX_LAST,,Date,PX_LAST", "{0},{1},,{0},{2}"),
        table("Ticker,ACME,ACME,Bolt,Bolt\nPrice,Close,Volume,Close,Volume\nDate,,,,", "{0},{1},5,{2},7"),
        table("Date,ISIN,Name,Close", "{0},GB0000000011,ACME,{1}", "{0},GB0000000022,Bolt,{2}"),
        table("Date,ACME,Bolt", "4535{k},{1},{2}"),
        table("Date,Symbol,Close", "{0},ACME,{1}", "{0},Bolt,{2}").replace("6,Bolt", "6,BOLT"),
        table("Year,Month,Day,ACME,Bolt", "2024,3,{k},{1},{2}"),
        "Share,2024-03-04,2024-03-05,2024-03-06\nACME,10,11,12.1\nBolt,40,42,44.1",
    ],
)
def test_every_layout_gives_the_same_shares(content):
    assert offers(imported(content)) == offers(imported(content, template="prices")) == BOTH


@pytest.mark.parametrize(
    "header",
    [
        "Date,Open,High,Low,Close,Volume",
        "Date,Open,High,Low,Close/Last,Vol.",
        "Date,pre_close,High,Last Price,Close Price,Volume",
        "日付,始値,高値,安値,終値,出来高",
    ],
)
def test_one_share_in_several_fields_is_called_after_its_file(header):
    study = imported(table(header, "{0},9,50,8,{1},41.2K"), source="ACME.csv")
    assert offers(study) == {"ACME": BOTH["ACME"]}


@pytest.mark.parametrize("name", ["LOW", "NO", "ID", "Growth"])
def test_a_share_may_be_called_like_a_field(name):
    assert list(offers(imported(table(f"Date,{name},Bolt", "{0},{1},{2}")))) == [name, "Bolt"]


def test_sheets_with_the_same_dates_hold_a_share_each():
    sheets = {
        name: [["Date", "Close"], *([day[0], day[k]] for day in DAYS)] for k, name in enumerate(BOTH, 1)
    }
    assert offers(imported(xlsx(**sheets), sheet="all")) == BOTH


def test_japanese_prices_have_no_decimal_comma():
    rows = '2024年3月4日,"1,000","1,000"\n2024年3月5日,"1,105","1,105"\n2024年3月6日,"1,210","1,210"'
    assert imported(f"日付,始値,終値\n{rows}").moves[0].cost == 1105


@pytest.mark.parametrize(
    "written",
    [
        *(
            "2024-03",
            "03/2024",
            "Mar 2024",
            "Mar-24",
            "2024M03",
            "202403",
            "2024年3月",
            "mars 2024",
            "2024/3/1",
        ),
        *("Friday, March 1st, 2024", "1er mars 2024", "1 de marzo de 2024", "1. März 2024", "1 mrt 2024"),
        *("2024年3月1日", "45352", "1709251200", "2024-03-01T16:00:00Z"),
    ],
)
def test_months_and_spelled_out_dates(written):
    assert set(readings(written).values()) == {date(2024, 3, 1)}


def test_june_and_july_differ_in_french():
    assert [readings(f"{month} 2024")["day"].month for month in ("juin", "juil.", "juillet")] == [6, 7, 7]


def history(*prices):
    return "Date,A,Calm\n" + "\n".join(f"2024-03-{k:02},{p},{100 + k}" for k, p in enumerate(prices, 1))


def test_a_share_whose_prices_stop_is_dropped_but_one_missing_day_is_not():
    assert proposed(history(10, 11, 12, "", "")).merged.dropped == {"A": "its prices stop on 3 March 2024"}
    assert offers(imported(history(10, 11, "")))["A"] == (D("10.5"), D("0.05"))


@pytest.mark.parametrize("prices", [(10, 1.1, 12.1), (10, 11, 121), (100, 11, 12.1)])
def test_a_slipped_decimal_point_is_asked_about_and_can_be_mended(prices):
    assert "slipped decimal point" in proposed(history(*prices)).findings.questions["jumps"].text
    assert offers(imported(history(*prices), jumps="mend"))["A"] == BOTH["ACME"]
    assert list(offers(imported(history(*prices), jumps="drop"))) == ["Calm"]


def test_a_split_is_pointed_out_and_can_be_mended():
    prices = history(20, 20.4, 10.404, 10.61208)
    assert "A goes from 20.4 to 10.404 on 3 March 2024. That looks like a split" in account_of(
        imported(prices), "check"
    )
    assert offers(imported(prices, jumps="mend"))["A"][1] == D("0.02")


def test_the_same_prices_again_change_nothing():
    content = table("Date,ACME,Bolt", "{0},{1},{2}")
    merged = proposed(content, imported(content)).merged
    assert (merged.objects, merged.moves) == ([], [])
