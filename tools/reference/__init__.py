"""The two laws in multiple precision, by routes that share no code with the engine."""
