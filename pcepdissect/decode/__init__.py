"""The fast decoder: struct code compiled from the layers, giving plain nodes instead of Scapy packets."""
