"""Whether a model would have ranked past detentions higher than the SRP."""
