"""A grid in blocks: its layout, the two steps, and the engines that need no other library."""
