"""This layer converts other libraries' objects to the model, and results back to them."""
