"""R's arithmetic to the last bit: 80-bit numbers, random numbers, powers and rounding."""
