"""What all commands share. Each imports what it needs when it runs."""
