"""The command line: one thin module per command, and terminal output.

`app` imports the command that is asked for. `run` gives it the common options and the exit codes, and
`options` has those that several commands take. `help_pages` groups them for `--help`. The `*_view`
modules and `justification` turn results into text or JSON, which `terminal` prints and `layout`
fits into its width.
"""
