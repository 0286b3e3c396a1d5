"""A whole study as a workbook that people can read and edit."""
