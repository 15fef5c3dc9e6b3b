"""The result of sizing: its arrays, its records, its JSON and its words."""
