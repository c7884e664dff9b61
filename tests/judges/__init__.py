"""Judges of xexplain's results, written from the paper and the specification. Only `product` imports xexplain."""
