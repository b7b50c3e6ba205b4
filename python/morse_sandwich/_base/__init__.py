"""Every other layer uses this one, for checks, messages, threads and the operating system."""
