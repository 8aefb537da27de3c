"""Solving a unit in each of its conditions. Start at all_conditions.py."""
