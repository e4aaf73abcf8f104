"""Write a model's minimal cut sets as a table or a Cecilia file, and its levels as a table."""
