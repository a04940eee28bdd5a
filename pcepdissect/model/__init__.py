"""A message as rules see it: its nodes, the requests and reports in it, and the terms of its session."""
