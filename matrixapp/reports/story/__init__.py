"""What the report says, as chapters whose titles state its findings.

`parts.py` says what a chapter can hold, and `telling.py` lists the chapters. Each has a file of its own.
"""
