"""What is known of each element once it is sized."""
