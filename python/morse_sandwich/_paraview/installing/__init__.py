"""These modules install the plugin for a ParaView. They run outside ParaView."""
