"""These modules compute a grid's diagram in blocks, on threads or on MPI ranks."""
