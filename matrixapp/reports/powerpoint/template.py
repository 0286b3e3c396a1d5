"""Opening an organisation's PowerPoint file as an empty deck: its look, and none of its slides or code."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from copy import deepcopy
from typing import Any

from pptx.exc import PythonPptxError
from pptx.opc.constants import CONTENT_TYPE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls, qn
from pptx.package import Package

from matrixapp.reports.powerpoint.layouts import TITLES, Design, design_of
from matrixapp.study.errors import StudyError

MB = 2**20
MOST_BYTES = 20 * MB
MOST_UNPACKED_BYTES = 100 * MB
MOST_XML_BYTES = 20 * MB  # parsed, it takes ten times as much
MOST_PARTS = 5000
SAVE_AS = "In PowerPoint, save it as .potx or .pptx."
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_PRESENTATIONS = (
    CONTENT_TYPE.PML_PRESENTATION_MAIN,
    CONTENT_TYPE.PML_TEMPLATE_MAIN,
    CONTENT_TYPE.PML_SLIDESHOW_MAIN,
)
_OTHER_FILES = {
    "xl/workbook.xml": "is a spreadsheet, not a PowerPoint file.",
    "word/document.xml": "is a Word document, not a PowerPoint file.",
    "content.xml": f"is an OpenDocument file. {SAVE_AS}",
    "theme/theme/themeManager.xml": f"is an Office theme. Start a presentation from it. {SAVE_AS}",
}
_KEPT_PARTS = {
    *("officeDocument", "slideMaster", "slideLayout", "notesMaster", "handoutMaster", "presProps"),
    *("theme", "themeOverride", "tableStyles", "font", "image", "hdphoto"),
    *("custom-properties", "classificationlabels"),  # an organisation's confidentiality label
}
"""By the last word of the relationship's type. Slides, embedded objects, controls and add-ins are not."""
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OSError, NotImplementedError, RuntimeError),
    *(SyntaxError, PythonPptxError, LookupError, ValueError, TypeError, AttributeError),
)


@contextmanager
def _reading() -> Iterator[None]:
    """python-pptx reads lazily, and fails on a damaged part with whatever error it meets."""
    try:
        yield
    except StudyError:
        raise
    except _DAMAGE as error:
        raise StudyError(f"The template is damaged or incomplete, and cannot be read. {SAVE_AS}") from error


def _check_kind(content: bytes) -> None:
    if not content:
        raise StudyError("The template is an empty file.")
    if len(content) > MOST_BYTES:
        raise StudyError(
            f"The template is larger than {MOST_BYTES // MB} MB. Delete its slides or compress its pictures."
        )
    if content.startswith(_OLD_OFFICE):
        raise StudyError(f"The template has a password, or an old format such as .ppt or .pot. {SAVE_AS}")
    if not content.startswith(b"PK"):
        raise StudyError("The template is not a PowerPoint file. Choose a .potx or .pptx file.")


def _check_size(entries: list[zipfile.ZipInfo]) -> None:
    xml = sum(each.file_size for each in entries if each.filename.lower().endswith((".xml", ".rels")))
    unpacked = sum(each.file_size for each in entries)
    if len(entries) > MOST_PARTS or xml > MOST_XML_BYTES or unpacked > MOST_UNPACKED_BYTES:
        raise StudyError(
            f"The template is too large: it unpacks to {unpacked // MB:,} MB in {len(entries):,} parts. "
            "Delete its slides and the layouts that you do not use."
        )


def _check_parts(archive: zipfile.ZipFile) -> None:
    names = archive.namelist()
    for name, what in _OTHER_FILES.items():
        if name in names:
            raise StudyError(f"The template {what}")
    if "[Content_Types].xml" not in names:
        raise StudyError(
            "The template is a zip archive, not a PowerPoint file. Choose a .potx or .pptx file."
        )
    kinds = archive.read("[Content_Types].xml").lower()
    if b"macroenabled.main" in kinds or any("vbaproject" in name.lower() for name in names):
        raise StudyError(f"The template holds macros, which a deck must not pass on. {SAVE_AS}")
    if b"purl.oclc.org/ooxml" in archive.read("_rels/.rels"):
        raise StudyError(f"The template is in the Strict Open XML format. {SAVE_AS}")


def _is_kept(link: Any) -> bool:
    kind = link.reltype.rpartition("/")[2]
    if link.is_external:
        return kind == "hyperlink" and link.target_ref.lower().startswith(("http:", "https:", "mailto:"))
    return kind in _KEPT_PARTS


def _remove(elements: list[Any]) -> None:
    for element in elements:
        element.getparent().remove(element)


def _remove_mentions(root: Any, key: str) -> None:
    """An embedded object or a linked picture goes with its shape and animations, and anything else alone."""
    for element in [each for each in root.xpath(".//*[@r:*]") if key in each.attrib.values()]:
        if element.get(qn("r:link")) == key and element.get(qn("r:embed")):  # the file has a copy
            del element.attrib[qn("r:link")]
            continue
        is_link = "}hlink" in element.tag
        shapes = [] if is_link else list(element.iterancestors("{*}graphicFrame", "{*}pic", "{*}controls"))
        unwanted = [shapes[-1], *root.xpath("p:timing")] if shapes else [element]
        _remove([each for each in unwanted if each.getparent() is not None])


def _keep_the_look(package: Any) -> None:
    for owner in [package, *package.iter_parts()]:
        root = getattr(owner, "_element", None)
        for key, link in list(owner._rels.items()):
            if not _is_kept(link):
                owner._rels.pop(key)
                if root is not None:
                    _remove_mentions(root, key)
        if root is not None:
            _remove(root.xpath(".//*[contains(@action, '//macro') or contains(@action, '//program')]"))
    lists_of_slides = "p:custShowLst | p:extLst/p:ext[*[local-name() = 'sectionLst']]"
    _remove(package.main_document_part._element.xpath(f"{lists_of_slides} | p:modifyVerifier"))


def _number_placeholders(layout: Any) -> None:
    """LibreOffice gives all of them the title's number."""
    taken = {0}
    for shape in layout.placeholders:
        mark = shape._element.ph
        if mark.get("type") not in TITLES and mark.idx in taken:
            mark.idx = max(each._element.ph.idx for each in layout.placeholders) + 1
        taken.add(mark.idx)


def _give_text_styles(master: Any) -> None:
    """LibreOffice writes none, and formats the master's sample text instead, which no slide inherits."""
    if master.xpath("p:txStyles"):
        return
    styles = parse_xml(f"<p:txStyles {nsdecls('p')}/>")
    for kind in ("title", "body"):
        for sample in master.xpath(f"(.//p:sp[.//p:ph/@type='{kind}']//a:rPr)[1]"):
            level = "<a:lvl1pPr><a:buNone/><a:defRPr/></a:lvl1pPr>"
            styles.append(parse_xml(f"<p:{kind}Style {nsdecls('p', 'a')}>{level}</p:{kind}Style>"))
            font = styles[-1].find(".//{*}defRPr")
            font.attrib.update(sample.attrib)
            font.extend(map(deepcopy, sample))
    master.insert_element_before(styles, "p:extLst")


def open_template(content: bytes) -> tuple[Any, Design]:
    """A presentation without slides, and where a deck's parts go in it."""
    _check_kind(content)
    with _reading():
        archive = zipfile.ZipFile(io.BytesIO(content))
        _check_size(archive.infolist())
        _check_parts(archive)
        package: Any = Package.open(io.BytesIO(content))
        main = package.main_document_part
        if main.content_type not in _PRESENTATIONS:
            raise StudyError("The template is not a PowerPoint file. Choose a .potx or .pptx file.")
        main._content_type = main.__dict__["content_type"] = CONTENT_TYPE.PML_PRESENTATION_MAIN
        _keep_the_look(package)
        for master in main.presentation.slide_masters:
            _give_text_styles(master._element)
            for layout in master.slide_layouts:
                _number_placeholders(layout)
        return main.presentation, design_of(main.presentation)


def check_template(content: bytes) -> None:
    """Raise a StudyError that names the cause, unless a deck can be made in this .potx or .pptx file."""
    file, design = open_template(content)
    with _reading():
        for page in filter(None, (design.cover, design.content)):
            file.slides.add_slide(page.layout).notes_slide  # noqa: B018 (asking for notes makes them)
        file.save(io.BytesIO())
