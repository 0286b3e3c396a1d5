"""Tables as files of each format, and the import's reading of them."""

import io
import zipfile
from xml.sax.saxutils import escape

import xlsxwriter
import xlwt
from python_calamine import CalamineWorkbook

from matrixapp.sheets.cells import Findings, Percent
from matrixapp.sheets.formats.any_file import read_sheets
from matrixapp.sheets.importing import Settings, propose
from matrixapp.study.matrix.placement import area_of


def proposed(content, into="New", encoding="", **settings):
    findings = Findings()
    sheets = read_sheets(
        content.encode() if isinstance(content, str) else content, findings, encoding=encoding
    )
    return propose(sheets, findings, Settings(**settings), into)


def imported(content, into="New", **settings):
    proposal = proposed(content, into, **settings)
    assert proposal.is_ready, proposal.findings
    return proposal.merged.study


def offers(study):
    """Each project's cost and value."""
    return {move.object: (move.cost, move.value) for move in study.moves}


def placed(study):
    return {item.name: area_of(study.matrix, item) for item in study.objects}


def account_of(study, kind=None):
    return " ".join(remark.text for remark in study.account if kind in (None, remark.kind))


def rows_by_sheet(content):
    """A workbook's values, read without the product's own reader."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return {
        name: book.get_sheet_by_name(name, load_merged_cells=False).to_python() for name in book.sheet_names
    }


def _cells(rows):
    return ((r, c, cell) for r, row in enumerate(rows) for c, cell in enumerate(row) if cell != "")


def xlsx(**sheets):
    """A cell is text, a number, a Percent, or a (formula, saved result) pair."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "strings_to_formulas": False}) as book:
        percent = book.add_format({"num_format": "0.0%"})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for r, c, cell in _cells(rows):
                if isinstance(cell, Percent):
                    sheet.write_number(r, c, float(cell.points) / 100, percent)
                elif isinstance(cell, tuple):
                    sheet.write_formula(r, c, cell[0], None, cell[1])
                else:
                    sheet.write(r, c, cell)
    return file.getvalue()


def xls(**sheets):
    book, file, percent = xlwt.Workbook(), io.BytesIO(), xlwt.easyxf(num_format_str="0%")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, c, cell in _cells(rows):
            sheet.write(
                r, c, *((float(cell.points) / 100, percent) if isinstance(cell, Percent) else (cell,))
            )
    book.save(file)
    return file.getvalue()


def ods(**sheets):
    tag = "<table:table-cell office:value-type={}><text:p>{}</text:p></table:table-cell>"

    def cell(value):
        if isinstance(value, str):
            return tag.format('"string"', escape(value))
        kind, number = ("percentage", value.points / 100) if isinstance(value, Percent) else ("float", value)
        return tag.format(f'"{kind}" office:value="{number}"', "")

    def table(name, rows):
        lines = "".join(
            f"<table:table-row>{''.join(map(cell, row or ['']))}</table:table-row>" for row in rows
        )
        return f'<table:table table:name="{name}">{lines}</table:table>'

    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text")
    )
    tables, file = "".join(table(*sheet) for sheet in sheets.items()), io.BytesIO()
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", f"<office:document-content {spaces}>{body}</office:document-content>")
    return file.getvalue()


def rezipped(data, part, change):
    """The same zip file with one part changed."""
    source, file = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in source.namelist():
            archive.writestr(name, change(source.read(name)) if name == part else source.read(name))
    return file.getvalue()
