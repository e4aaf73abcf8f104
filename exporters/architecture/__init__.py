"""Put an overlay's answers on the elements of its architecture, in that tool's own terms."""
