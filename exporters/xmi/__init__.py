"""Write asilkit's native XMI."""
