"""What the readers in `formats` use: checks of sizes, axes and units, and parsers of sections."""
