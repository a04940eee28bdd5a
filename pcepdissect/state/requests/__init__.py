"""Path requests and monitoring requests, paired with their replies."""
