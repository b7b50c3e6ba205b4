"""These modules compute the diagram of a mesh whose pieces are never all in one place."""
