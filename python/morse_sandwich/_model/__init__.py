"""What the package talks about: domains, fields, geometry and diagrams."""
