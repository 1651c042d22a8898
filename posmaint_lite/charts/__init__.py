"""A chart is described once, as marks, and painted twice: SVG live, matplotlib to keep."""
