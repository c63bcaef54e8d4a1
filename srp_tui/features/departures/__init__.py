"""Where the model and the SRP part, over every possible ship."""
