"""The command line: one thin module per command, and terminal output."""
