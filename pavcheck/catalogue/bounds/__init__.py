"""Our own statements, behind the lower bounds for every pivoting rule."""
