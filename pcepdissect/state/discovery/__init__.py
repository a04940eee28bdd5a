"""The PCEs that OSPF and IS-IS advertise, and how their sessions bear that out."""
