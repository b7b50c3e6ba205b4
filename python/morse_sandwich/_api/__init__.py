"""This layer has the public functions, and chooses what to do for each type of input."""
