"""Choosing standard hardware. Start at search.py.

space.py lists the candidates, in the materials of materials.py. screening.py orders them, throttling.py
sets aside those that are too large for a steam valve, and rules.py has the ordinary limits and the costs.
"""
