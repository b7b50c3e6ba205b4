"""From a domain and a field to results. Nothing here knows where those came from."""
