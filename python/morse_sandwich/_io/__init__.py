"""This layer reads and writes files."""
