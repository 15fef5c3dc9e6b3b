"""What every other folder uses: FreeCAD's values, the language, units, preferences, and the way to reach the user."""
