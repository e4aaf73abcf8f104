"""Bytes, text, XML and tables on their way to and from disk. Nothing here knows a model."""
