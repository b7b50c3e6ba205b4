"""These modules read VTK data and make polydata. Importing any of them imports VTK."""
