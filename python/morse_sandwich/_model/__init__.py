"""This layer has the package's data types: domains, fields, geometry, diagrams and graphs."""
