"""The packages that the workbench can do without until a command needs them."""

from ...core.base.errors import InputError

_OLDEST_EZDXF = (1, 3)


def need_ezdxf() -> None:
    """Refuse, and say how to install it, unless a recent enough ezdxf can be imported."""
    try:
        import ezdxf
    except ImportError:
        raise InputError("ezdxf-missing") from None
    if ezdxf.version < _OLDEST_EZDXF:
        raise InputError("ezdxf-missing")
