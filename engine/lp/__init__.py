"""The linear relaxation: floating point proposes multipliers, and integers conclude."""
