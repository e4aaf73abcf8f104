"""Read asilkit's native XMI."""
