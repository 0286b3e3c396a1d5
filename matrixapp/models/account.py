"""A released name for `matrixapp.models.remarks`."""

from matrixapp.models.remarks import Remark

__all__ = ["Remark"]
