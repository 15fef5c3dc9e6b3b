"""PlomberCAD lays and sizes a building's drinking-water network.

The names in `__all__` are the public API; every submodule is internal.
"""

from __future__ import annotations

import os
from importlib import import_module

# Neither `typing` nor `pathlib` is imported here: until this file has run, Ctrl-C would show a traceback.
TYPE_CHECKING = False

__version__ = "0.2.0"
__all__ = ["InputError", "Network", "Result", "Settings", "__version__", "design", "read", "size"]

# In a checkout the source folders are this folder's siblings; a wheel has them inside it.
_FOLDER = os.path.dirname(os.path.realpath(__file__))
if not os.path.isdir(os.path.join(_FOLDER, "core")):
    __path__.append(os.path.dirname(_FOLDER))

if TYPE_CHECKING:
    from ._designing import design
    from ._reading import read
    from .core.base.errors import InputError
    from .core.config.settings import Settings
    from .core.model.network import Network
    from .core.sizing.result import Result
    from .core.sizing.size import size

# Imported on first use: `--help` must not wait for numpy, and sizing must work without ezdxf.
_HOMES = {
    "InputError": ".core.base.errors",
    "Network": ".core.model.network",
    "Result": ".core.sizing.result",
    "Settings": ".core.config.settings",
    "design": "._designing",
    "read": "._reading",
    "size": ".core.sizing.size",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_HOMES[name], __name__), name)


def __dir__() -> list[str]:
    return list(__all__)
