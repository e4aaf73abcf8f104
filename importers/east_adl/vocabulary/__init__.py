"""What reading and writing EAST-ADL share: its concepts, and how the two serialisations spell them."""
