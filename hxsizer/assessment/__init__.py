"""The only source of judgement: a unit's conditions, each with its findings, and what they come to together.

Start at assessment.py. governing.py chooses the condition that the headline comes from, grouping.py says each
warning once, verdict.py puts the outcome into words, and envelope.py has the extremes for a vendor.
"""
