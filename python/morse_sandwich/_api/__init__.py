"""The public functions, with all the dispatch on the type of an input."""
