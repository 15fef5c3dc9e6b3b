"""The tools that take points from the view or the keyboard: pipes, appliances and moves."""
