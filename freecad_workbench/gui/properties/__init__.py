"""Our values in FreeCAD's own property editor, in the user's language and units."""
