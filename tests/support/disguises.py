"""Known studies, written as files in random layouts, languages and number styles."""

import csv
import io
import random
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Context, Decimal

from tests.support.spreadsheets import xlsx

KEYS = ["name", "cost", "value", "needs", "must", "yes", "no", "group", "total", "mean"]
KEYS += ["share", "growth", "size", "date", "ticker", "close", "volume"]
LANGUAGES = {
    "en": "Project|Upfront cost|NPV|Depends on|Mandatory|Yes|No|Division|Total|Average|"
    "Relative market share|Market growth|Sales|Date|Symbol|Close|Volume",
    "pl": "Nazwa|Nakłady|Zysk|Zależy od|Obowiązkowy|tak|nie|Dział|Razem|Średnia|"
    "Względny udział w rynku|Wzrost rynku|Sprzedaż|Data|Spółka|Zamknięcie|Wolumen",
    "de": "Maßnahme|Investitionskosten|Nutzen|Voraussetzung|Pflicht|ja|nein|Abteilung|Summe|Mittelwert|"
    "Relativer Marktanteil|Marktwachstum|Umsatz|Datum|Aktie|Schlusskurs|Volumen",
    "fr": "Intitulé|Coût|Bénéfice attendu|Prérequis|Obligatoire|oui|non|Catégorie|Total|Moyenne|"
    "Part de marché relative|Croissance du marché|Chiffre d'affaires|Date|Titre|Clôture|Volume",
    "es": "Nombre|Inversión|Beneficio|Requiere|Obligatorio|sí|no|Categoría|Total|Promedio|"
    "Cuota de mercado relativa|Crecimiento del mercado|Ventas|Fecha|Acción|Cierre|Volumen",
    "pt": "Nome|Custo|Retorno|Depende de|Obrigatório|sim|não|Categoria|Soma|Média|"
    "Participação relativa|Crescimento do mercado|Receita|Data|Ativo|Fechamento|Volume",
    "it": "Progetto|Costo|Valore|Dipende da|Obbligatorio|sì|no|Reparto|Totale|Media|"
    "Quota di mercato relativa|Crescita del mercato|Fatturato|Data|Titolo|Chiusura|Volume",
    "nl": "Naam|Kosten|Opbrengst|Afhankelijk van|Verplicht|ja|nee|Afdeling|Totaal|Gemiddelde|"
    "Relatief marktaandeel|Marktgroei|Omzet|Datum|Aandeel|Slotkoers|Volume",
    "zh": "项目名称|成本|收益|前置项目|是否必选|是|否|部门|合计|平均值|"
    "相对市场份额|市场增长率|销售额|日期|股票代码|收盘价|成交量",
    "ja": "案件名|費用|効果|前提|必須|はい|いいえ|部門|合計|平均|"
    "相対シェア|市場成長率|売上高|日付|銘柄|終値|出来高",
}
CODE_PAGES = {"pl": "cp1250", "zh": "gb18030", "ja": "cp932"}
NAMES = ["Anvil", "Birch Hall", "Cable car", "Dock 7", "Elm", "Ferry", "Gantry", "Hoist II", "Inlet", "Jetty"]
NAMES += ["Value stream", "Cost review", "Total Care", "Max"]


@dataclass
class Known:
    """A table's header and rows, and what any import of it must give."""

    header: list
    rows: list
    wanted: object
    summed: list = field(default_factory=list)  # the columns that a total adds up


@dataclass(frozen=True)
class Money:
    amount: int


class Disguise:
    def __init__(self, seed):
        self.draw = draw = random.Random(seed)
        self.language = draw.choice(list(LANGUAGES))
        self.words = dict(zip(KEYS, LANGUAGES[self.language].split("|"), strict=True))
        self.is_comma = self.language not in ("en", "zh", "ja") and draw.random() < 0.7
        self.between = draw.choice(["", "", "\u00a0", "." if self.is_comma else ","])
        self.money = draw.choice(["{}", "{}", "{} €", "€{}"] if self.language not in ("zh", "ja") else ["{}"])
        self.names = draw.sample(NAMES, draw.randint(4, 9))
        self.kind = draw.choice(["projects", "projects", "products", "prices"])
        self.known = getattr(self, self.kind)()

    def maybe(self, chance=0.3):
        return self.draw.random() < chance

    def projects(self):
        draw, words, count = self.draw, self.words, len(self.names)
        costs, values = ([draw.randint(11, 999) * draw.choice([1, 1000]) for _ in self.names] for _ in "cv")
        needs = [draw.choice([None, None, *range(k)][:3]) for k in range(count)]
        musts, sign = [self.maybe(0.2) for _ in self.names], draw.choice([1, 1, 1, -1])
        has_ids = self.maybe()
        keys = [f"P{k + 11}" for k in range(count)] if has_ids else self.names
        columns = {
            words["name"]: self.names,
            words["cost"]: [Money(sign * cost) for cost in costs],
            words["value"]: list(map(Money, values)),
            words["needs"]: ["" if k is None else keys[k] for k in needs],
            words["must"]: [words["yes" if must else "no"] for must in musts],
        } | ({"ID": keys} if has_ids else {})
        rules = {(self.names[k], self.names[other]) for k, other in enumerate(needs) if other is not None}
        wanted = dict(zip(self.names, zip(costs, values, musts, strict=True), strict=True)), rules
        return self._table(columns, wanted, [words["cost"], words["value"]])

    def products(self):
        draw, words = self.draw, self.words
        shares = [Decimal(draw.randint(11, 350)) / 100 for _ in self.names]
        rates = [Decimal(draw.randint(-90, 300)) / 10 for _ in self.names]
        sizes, in_per_cent, is_index = (
            [draw.randint(100, 90_000) for _ in self.names],
            self.maybe(),
            self.maybe(),
        )
        sign = draw.choice(["", "%"])
        columns = {
            words["name"]: self.names,
            words["share"] + " (%)" * in_per_cent: [
                share * 100 if in_per_cent else share for share in shares
            ],
            words["growth"] + " (2025=100)" * is_index: [
                self.text(rate + 100 * is_index) + sign for rate in rates
            ],
            words["size"]: list(map(Money, sizes)),
        }
        wanted = dict(zip(self.names, zip(shares, rates, sizes, strict=True), strict=True))
        return self._table(columns, wanted, [words["size"]])

    def _table(self, columns, wanted, summed):
        draw, count = self.draw, len(self.names)
        if self.maybe():
            columns[self.words["group"]] = [draw.choice(["North", "South"]) for _ in range(count)]
        if self.maybe(0.2):
            columns["Year"] = [2025] * count
        header = draw.sample(list(columns), len(columns)) if self.maybe(0.4) else list(columns)
        if self.maybe():
            header.insert(0, counter := draw.choice(["", "#", "No."]))
            columns[counter] = range(1, count + 1)
        rows = [list(row) for row in zip(*(columns[title] for title in header), strict=True)]
        return Known(header, rows, wanted, [header.index(title) for title in summed])

    def prices(self):
        draw, words = self.draw, self.words
        names = self.names = draw.sample(["ALDR", "BRCH", "CEDR", "DAMS"], 3)
        days = [date(2024, 3, 11) + timedelta(days=k) for k in range(5)]
        starts = {name: draw.randint(1, 9) * 10 for name in names}
        prices = {name: [start * Decimal("1.1") ** k for k in range(5)] for name, start in starts.items()}
        form = draw.choice(["%Y-%m-%d", "%d.%m.%Y", "%m/%d/%Y", "%d %B %Y", "%Y%m%d"])
        dated = list(enumerate(day.strftime(form) for day in days))[:: draw.choice([1, -1])]
        wanted = {
            name: (Context(6).multiply(start, Decimal("1.22102")), Decimal("0.1"))
            for name, start in starts.items()
        }
        if self.maybe(0.5):
            rows = [[day, name, prices[name][k], 500 + 7 * k] for k, day in dated for name in names]
            return Known([words[key] for key in ("date", "ticker", "close", "volume")], rows, wanted)
        rows = [[day, *(prices[name][k] for name in names)] for k, day in dated]
        return Known([words["date"], *names], rows, wanted)

    def text(self, cell):
        if isinstance(cell, str):
            return cell
        number = cell.amount if isinstance(cell, Money) else cell
        written = format(Decimal(number).normalize(), ",f" if isinstance(cell, Money) else "f")
        written = written.translate({ord(","): self.between, ord("."): "," if self.is_comma else "."})
        if not isinstance(cell, Money):
            return written
        return (
            f"({self.money.format(written[1:])})"
            if number < 0 and self.between
            else self.money.format(written)
        )

    def _summaries(self):
        known, name = self.known, self.known.header.index(self.words["name"])
        for key, count in (("total", 1), ("mean", len(known.rows))):
            if self.maybe():
                row = [self.words[key] if column == name else "" for column in range(len(known.header))]
                for column in known.summed:
                    row[column] = Money(sum(each[column].amount for each in known.rows) // count)
                yield row

    def grid(self):
        known = self.known
        rows = [known.header, *known.rows, *(self._summaries() if known.summed else ())]
        if known.summed and self.maybe(0.15):
            rows = [list(column) for column in zip(*rows, strict=True)]
        elif self.maybe(0.15):
            side = [["Year", "Rate"], *([2020 + k, 3 + k % 2] for k in range(30))]
            rows = [[*row, "", *extra] for row, extra in zip(rows, side, strict=False)]
        elif self.maybe(0.15):
            rows += [[], ["Check"], ["Rule", "Left", "Right"], ["First", 1, 2], ["Second", 3, 4]]
        rows = [["Plan for 2026"], []][: self.draw.randint(0, 2)] + rows
        return [["", *row] for row in rows] if self.maybe(0.1) else rows

    def file(self):
        rows = self.grid()
        if self.maybe():
            cells = [
                [c if isinstance(c, str) else float(getattr(c, "amount", c)) for c in row] for row in rows
            ]
            return xlsx(**({"Cover": [["Report"]]} if self.maybe() else {}), Data=cells)
        text = io.StringIO()
        csv.writer(text, delimiter=self.draw.choice(";;\t" if self.is_comma else ",,\t")).writerows(
            [map(self.text, row) for row in rows]
        )
        encoding = self.draw.choice(["utf-8", "utf-8-sig", "utf-16", CODE_PAGES.get(self.language, "cp1252")])
        return (
            text.getvalue()
            .replace("\u00a0", " " if encoding in ("cp932", "gb18030") else "\u00a0")
            .encode(encoding)
        )

    def reading(self, study):
        """What the study says, in the form of `known.wanted`."""
        moves = {move.object: (move.cost, move.value) for move in study.moves}
        if self.kind == "products":
            return {item.name: (item.x, item.y, item.size) for item in study.objects}
        if self.kind == "prices":
            return moves
        facts = {item.name: (*moves.get(item.name, ()), item.required) for item in study.objects}
        return facts, {(rule.if_.object, rule.then.object) for rule in study.rules}
