"""The fields, forms, icons and message boxes that the panels, dialogs and tools are made of."""
