"""`check`, and the staircase reduction and the certificates behind its verdicts."""
