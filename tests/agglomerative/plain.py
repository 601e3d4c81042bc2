"""Agglomeration as it is defined, with no thought for speed."""

import numpy as np
from scipy.spatial.distance import squareform

HCLUST_FORMULAS = {
    "single": lambda x, y, h, na, nb, nk: min(x, y),
    "complete": lambda x, y, h, na, nb, nk: max(x, y),
    "average": lambda x, y, h, na, nb, nk: (na * x + nb * y) / (na + nb),
    "mcquitty": lambda x, y, h, na, nb, nk: (x + y) / 2,
    "ward": lambda x, y, h, na, nb, nk: ((na + nk) * x + (nb + nk) * y - nk * h) / (na + nb + nk),
    "centroid": lambda x, y, h, na, nb, nk: (na * x + nb * y - na * nb * h / (na + nb)) / (na + nb),
    "median": lambda x, y, h, na, nb, nk: ((x + y) - h / 2) / 2,
}


def hclust(values, method):
    """Each slot remembers its nearest slot to the right, and looks again when that one merges."""
    formula = HCLUST_FORMULAS[method.split(".")[0]]
    d = squareform(values**2 if method == "ward.D2" else values)
    n = len(d)
    live, size, name = list(range(n)), [1] * n, [-1 - i for i in range(n)]
    members = [[i + 1] for i in range(n)]

    def search(i):
        return min(((d[i, j], j) for j in live if j > i), default=(np.inf, None))

    nearest = {i: search(i) for i in live}
    merge, height = [], []
    for step in range(1, n):
        a = min(live, key=lambda i: nearest[i][0])
        h, b = nearest[a]
        live.remove(b)
        for k in live:
            if k != a:
                d[a, k] = d[k, a] = formula(d[a, k], d[b, k], h, size[a], size[b], size[k])
                if k < a and d[a, k] < nearest[k][0]:
                    nearest[k] = d[a, k], a
        nearest |= {k: search(k) for k in live if k == a or nearest[k][1] in (a, b)}

        left, right = sorted((a, b), key=lambda i: (name[i] > 0, abs(name[i])))
        merge.append([name[left], name[right]])
        height.append(np.sqrt(h) if method == "ward.D2" else h)
        members[a], size[a], name[a] = members[left] + members[right], size[a] + size[b], step
    return {"merge": merge, "height": height, "order": members[0]}
