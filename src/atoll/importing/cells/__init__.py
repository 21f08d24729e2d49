"""Turning a file of any format into rows of cells."""
