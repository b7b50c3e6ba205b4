"""Point clouds: from a table to a Rips complex."""
