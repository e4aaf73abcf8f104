"""Write an overlay's answers into a Capella project."""
