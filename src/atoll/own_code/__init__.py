"""Load, copy and check the algorithms and objectives in users' own files."""
