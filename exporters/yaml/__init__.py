"""Write the YAML model.

`model`, `components`, `modules` and `answers` turn a model into plain data, and `layout` turns that
into text as a person would set it out. `write_back` brings answers into the engineer's own file.
"""
