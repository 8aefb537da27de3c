"""What a unit is held to. Each check is held, failed or not checked, and none may vanish.

Start at findings.py, for what a check can find, and verdict.py, for what that comes to. limits.py has the
limits that a case states. The hazards, which fail any case, are in pressure.py, metal.py, attack.py,
ice.py, hydrates.py and stall.py; the first three judge the two pipes that pipes.py describes.
"""
