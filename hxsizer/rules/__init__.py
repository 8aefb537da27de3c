"""What one condition of a unit is held to, and what an engineer should know about it.

Start at findings.py for what a rule can find, and registry.py for the rules themselves. limits.py has the
limits that a case states, hazards/ what fails any case, and warnings/ the cautions and notes.
"""
