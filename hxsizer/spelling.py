"""Comparing names as people type them."""

import re
from functools import lru_cache


@lru_cache(maxsize=4096)
def folded(name: str) -> str:
    """A name without its letter case, spaces and punctuation.

    >>> folded("Carbon-Steel"), folded("CO₂")
    ('carbonsteel', 'co2')
    """
    return re.sub(r"[\s_\-–,]", "", name.casefold()).replace("₂", "2")


def in_words(path: str) -> str:
    """An input's dotted path, as a label."""
    return re.sub("[._]", " ", path).capitalize()


def hairpin_count(count: int) -> str:
    return "1 hairpin" if count == 1 else f"{count} hairpins"
