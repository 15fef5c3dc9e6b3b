"""What the 3D view shows of a result: colours, labels and marks, and where the camera looks."""
