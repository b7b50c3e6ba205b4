"""These modules read point clouds from text tables."""
