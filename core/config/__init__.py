"""The settings and the project file."""
