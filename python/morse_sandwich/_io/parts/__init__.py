"""What several formats share, and the larger halves of some."""
