#!/usr/bin/env python3
"""Print the tables that powers.h declares."""

from fractions import Fraction

SMALLEST, LARGEST = -342, 324
MOST_WHOLE_DIGITS = 16


def leading_bits(exponent: int) -> int:
    scaled = int(Fraction(10) ** exponent * 2**1400)
    return scaled >> (scaled.bit_length() - 128)


def group_weights(whole_digits: int, sign: int) -> str:
    weights = [Fraction(10) ** (whole_digits - 8 * group) for group in range(1, 5)]
    scaled = int(weights[0] * 2**100)
    dropped = scaled.bit_length() - 26
    exact = Fraction(scaled >> dropped << dropped, 2**100)
    rest = ", ".join((sign * float(weight)).hex() for weight in [weights[0] - exact, *weights[1:]])
    return f"{{{{{rest}}}, {(sign * float(exact)).hex()}}}"


def main() -> None:
    print('#include "reader/json/powers.h"')
    print(f'_Static_assert(SDTF_SMALLEST_POWER == {SMALLEST} && SDTF_LARGEST_POWER == {LARGEST}, "the range");')
    print(f'_Static_assert(SDTF_MOST_WHOLE_DIGITS == {MOST_WHOLE_DIGITS}, "the range");')
    print("const uint64_t sdtf_powers_of_ten[][2] = {")
    for exponent in range(SMALLEST, LARGEST + 1):
        high, low = divmod(leading_bits(exponent), 2**64)
        print(f"    {{{high:#x}U, {low:#x}U}},")
    print("};")
    print("const sdtf_group_weights sdtf_weights_by_whole_digits[][2] = {")
    for whole_digits in range(MOST_WHOLE_DIGITS + 1):
        print(f"    {{{group_weights(whole_digits, 1)}, {group_weights(whole_digits, -1)}}},")
    print("};")
    print(f"const char sdtf_digit_masks[64] = {{{'15, ' * 32}}};")


if __name__ == "__main__":
    main()
