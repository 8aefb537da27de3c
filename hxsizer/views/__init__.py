"""The terminal, the report, the workbook and the drawings.

They format what they are given, and judge nothing.

Start at summary.py, which words the answer, the conditions and the checks for them all.
"""
