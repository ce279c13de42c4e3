"""The one way in: containers, labels, masks, types, checks, chunks, threads and warnings."""
