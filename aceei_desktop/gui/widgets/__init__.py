"""Small parts that every window and dialog shares. Internal."""
