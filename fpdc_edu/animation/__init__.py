"""From a run to its frames, their words and their export. Nothing here needs a widget."""
