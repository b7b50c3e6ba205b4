"""VTK data in, polydata out. Importing anything here imports VTK."""
