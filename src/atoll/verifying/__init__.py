"""Hold the code to the bits that it gave before."""
