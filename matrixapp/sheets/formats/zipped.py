"""The formats that are zip files: xlsx and ods."""

import io
import zipfile

from matrixapp.sheets.cells import MOST_UNPACKED_BYTES, Sheet
from matrixapp.sheets.formats.ods import read_ods
from matrixapp.sheets.formats.xlsx import read_xlsx
from matrixapp.study.errors import StudyError


def read_zipped(data: bytes) -> list[Sheet]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    if (unpacked := sum(entry.file_size for entry in archive.infolist())) > MOST_UNPACKED_BYTES:
        raise StudyError(
            f"The file unpacks to {unpacked // 2**20:,} MB, and the most is "
            f"{MOST_UNPACKED_BYTES // 2**20} MB."
        )
    return read_ods(archive) if "content.xml" in archive.namelist() else read_xlsx(data, archive)
