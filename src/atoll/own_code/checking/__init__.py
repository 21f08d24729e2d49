"""Find the mistakes in a user's algorithm, and say where they are. Read examination.py first."""
