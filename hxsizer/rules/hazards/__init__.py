"""The hazards, which fail any case unless the engineer accepts them.

Each key under a case's `accept` has a module of the same name here, which defines its `RULE`.
"""
