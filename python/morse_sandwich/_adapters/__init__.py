"""Between other libraries' objects and the model."""
