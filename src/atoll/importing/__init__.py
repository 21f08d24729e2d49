"""Reading other people's results, and comparing them."""
