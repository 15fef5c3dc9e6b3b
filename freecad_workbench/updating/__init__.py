"""What keeps a model in step with its edits: undo steps, the observer, and the update that joins and sizes."""
