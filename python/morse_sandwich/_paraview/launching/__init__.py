"""These modules open a file in ParaView from the command line."""
