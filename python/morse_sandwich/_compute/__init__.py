"""This layer computes results from a domain and a field, wherever those came from."""
