"""Opening a file in ParaView from the command line."""
