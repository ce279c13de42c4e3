"""What the analyses return, and the inference that it draws from a fit."""
