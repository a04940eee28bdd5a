"""Frames from a live interface."""
