"""Spreadsheets in and out: any table that people bring, and a whole study as a workbook."""
