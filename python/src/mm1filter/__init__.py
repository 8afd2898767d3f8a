"""Time-dependent queueing measures for data frames."""
