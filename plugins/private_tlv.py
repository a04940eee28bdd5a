"""A private TLV: an operator tags each LSP with the customer that it serves.

pcepdissect show -V --plugin plugins/private_tlv.py plugins/examples.hex
"""

from pcepdissect.layers import LSP
from pcepdissect.plugin import TLV, Flag, Reserved, UInt


class Customer(TLV, name="CUSTOMER", type=65520, parents=(LSP,), ref="RFC 8356 §3"):
    """Whom the LSP serves, and how well. The type is from the range for experiments."""

    fields_desc = [
        UInt("customer_id", 32, label="Customer ID"),
        Reserved("flags", 23),
        Flag("billable", "B"),
        UInt("service_class", 8, 1, {1: "Bronze", 2: "Silver", 3: "Gold"}),
    ]
