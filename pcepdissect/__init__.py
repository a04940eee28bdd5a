"""A PCEP dissector and conformance analyzer."""
