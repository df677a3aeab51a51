"""Files in, graphs and places out."""
