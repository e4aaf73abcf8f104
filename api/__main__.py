"""`python -m asilkit`."""

from .cli.app import main

main()
