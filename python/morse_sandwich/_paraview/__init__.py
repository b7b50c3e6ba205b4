"""This layer has the code that needs ParaView itself, and not just its VTK."""
