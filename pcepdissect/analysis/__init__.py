"""The pipeline: it feeds messages to the decoder, the grammar, the state and the rules, and collects findings."""
