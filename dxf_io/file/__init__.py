"""Opening a DXF or DWG file, as entities and as bytes."""
