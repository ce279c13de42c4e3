"""From signals to their coherence at each frequency, and the law that it follows there."""
