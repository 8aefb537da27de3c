"""Building the public `Result`. Start at result.py."""
