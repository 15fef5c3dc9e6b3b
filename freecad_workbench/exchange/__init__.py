"""A model to and from a DXF drawing. Only this folder needs ezdxf."""
