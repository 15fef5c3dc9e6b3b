"""What is drawn, and the network that is made of it."""
