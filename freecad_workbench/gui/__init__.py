"""All that needs FreeCAD's GUI. The modules at this level put the subfolders together as a workbench."""
