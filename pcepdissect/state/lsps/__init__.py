"""The LSPs that a PCC reports, their association groups, and the PCE's requests about them."""
