"""What is to be bought, and what it costs."""
