"""From observations to a fit: r or R², with its sizes. `dispatch` chooses the method."""
