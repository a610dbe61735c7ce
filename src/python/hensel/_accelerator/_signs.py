"""The sign that SymPy gives a gcd over the integers.

Its heuristic puts a large integer for the main variable, and reads the gcd back from the digits of the image's. Where
the gcd's coefficients are too long for that, it reads a cofactor back instead, and makes that one's leading
coefficient positive. The gcd then has the sign of that cofactor's polynomial. Knowing all three parts, we can tell
which one is read first.
"""

import math
from collections import defaultdict
from collections.abc import Callable

Terms = dict[tuple[int, ...], int]
ATTEMPTS = 6


def _height(terms: Terms) -> int:
    return max(map(abs, terms.values()))


def _content_at(terms: Terms, point: int) -> int:
    image: dict[tuple[int, ...], int] = defaultdict(int)
    for powers, value in terms.items():
        image[powers[1:]] += value * point ** powers[0]
    return math.gcd(*image.values())


def sign_of_gcd(first: Terms, second: Terms, parts: list[Terms], leading: Callable[[Terms], int]) -> int:
    """`parts` are the gcd and the two cofactors."""
    leads = leading(first), leading(second)
    if min(leads) > 0:
        return 1
    common, left, right = parts
    content = math.gcd(*common.values())
    heights = _height(first) // content, _height(second) // content
    bound = 2 * min(heights) + 29
    ratio = min(height // (abs(lead) // content) for height, lead in zip(heights, leads, strict=True))
    point = max(min(bound, 99 * math.isqrt(bound)), 2 * ratio + 4)
    for _ in range(ATTEMPTS):
        # What the images of the cofactors share by chance ends up in the image of the gcd.
        stray = math.gcd(_content_at(left, point), _content_at(right, point))
        if 2 * stray * (_height(common) // content) <= point:
            return 1
        for cofactor, lead in zip((left, right), leads, strict=True):
            if stray == 1 and 2 * _height(cofactor) <= point:
                return 1 if lead > 0 else -1
        point = 73794 * point * math.isqrt(math.isqrt(point)) // 27011
    return 1
