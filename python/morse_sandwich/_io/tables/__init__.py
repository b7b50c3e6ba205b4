"""Text tables of points."""
