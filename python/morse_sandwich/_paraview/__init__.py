"""What concerns ParaView itself, and not just its VTK."""
