"""What `inspect` tells of a drawing."""
