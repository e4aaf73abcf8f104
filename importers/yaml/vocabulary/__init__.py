"""What the reader and the writer of YAML share: its keys, its values, and how it names things."""
