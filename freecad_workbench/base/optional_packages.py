"""What the workbench can do without."""

from ...core.base.errors import InputError


def need_ezdxf() -> None:
    try:
        import ezdxf
    except ImportError:
        raise InputError("ezdxf-missing") from None
    if ezdxf.version < (1, 3):
        raise InputError("ezdxf-missing")
