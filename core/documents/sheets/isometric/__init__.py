"""The isometric views."""
