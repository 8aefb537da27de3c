"""What an engineer should know about a result. A caution could change the decision, and a note could not.

Start at physics.py, which calls on fluids.py and phases.py for each stream. service.py is about scaling and
fouling, ranges.py about the correlations' ranges, and left_out.py about what the case did not say.
"""
