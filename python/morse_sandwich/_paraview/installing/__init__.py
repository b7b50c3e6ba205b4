"""Installing the plugin for a ParaView. This runs outside ParaView."""
