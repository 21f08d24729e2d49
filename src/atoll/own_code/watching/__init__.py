"""Know what a user's code depends on, so that an edit makes its runs again."""
