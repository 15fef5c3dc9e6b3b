"""What is handed over from a model: TechDraw pages, the bill's spreadsheets, and files such as the report."""
