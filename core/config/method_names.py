"""The names of the sizing methods. They are data, so that a setting can be checked without loading any method."""

import tomllib
from functools import cache

from ..base.data_tables import DATA

DEFAULT_METHOD = "dtu-60.11"


@cache
def method_modules() -> dict[str, str]:
    """Return, for each method's name in alphabetical order, the name of the module that holds the method."""
    return dict(sorted(tomllib.loads((DATA / "methods.toml").read_text(encoding="utf-8")).items()))
