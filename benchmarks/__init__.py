"""Speed and memory, as ratios to tshark. Run `python -m benchmarks`."""
