"""The readers in `formats` use these checks of sizes, axes and units, and these parsers."""
