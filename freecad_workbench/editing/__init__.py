"""The commands that change a model. They need no GUI, and `api` offers them to scripts."""
