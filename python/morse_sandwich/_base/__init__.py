"""What every layer uses: checks, messages, the job, and the system."""
