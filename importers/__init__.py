"""From files to the model: a package for each format, and `loading`, which names none of them."""
