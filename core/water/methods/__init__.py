"""The sizing methods. A line in `core/data/methods.toml` adds a method of a module here to every front end."""

from functools import cache
from importlib import import_module

from ...config.method_names import method_modules
from .protocol import Method


@cache
def methods() -> dict[str, Method]:
    """Every sizing method, by the name that users type."""
    found = {}
    for name, module in method_modules().items():
        own: tuple[Method, ...] = import_module(f"{__name__}.{module}").METHODS
        found[name] = {method.name: method for method in own}[name]
    return found
