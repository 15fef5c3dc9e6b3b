"""Sizing methods. Any module here that has a `METHODS` tuple adds its methods to every front end."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from .protocol import Method

DEFAULT_METHOD = "dtu-60.11"


@cache
def methods() -> dict[str, Method]:
    modules = [import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__)]
    found = {method.name: method for module in modules for method in getattr(module, "METHODS", ())}
    return dict(sorted(found.items()))
