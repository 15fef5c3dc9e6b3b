"""Reading the user's files, and writing ours without harm to them."""
