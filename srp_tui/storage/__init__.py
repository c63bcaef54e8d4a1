"""Session and lists files, atomic saves and the writer's seat."""
