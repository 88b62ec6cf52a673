"""What figures and animations share: the style, the canvas, projections and heat maps."""
