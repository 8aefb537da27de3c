"""Work that takes more than one solution.

Start at batching.py, which lets such work share batches. survey.py is the fallback for a freed unknown, and
nearby.py serves the likely range.
"""
