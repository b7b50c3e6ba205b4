"""A mesh in pieces, which are never all in one place."""
