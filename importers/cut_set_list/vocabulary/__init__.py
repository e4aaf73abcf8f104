"""What reading and writing cut set lists share."""
