"""The dialogs of the commands that ask for a few values."""
