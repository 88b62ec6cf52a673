"""What stands between a caller and the loops: checks, options, memory and warnings."""
