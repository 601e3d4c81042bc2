"""Agglomeration as it is defined, with no thought for speed."""

import math
from itertools import combinations, compress, product

import numpy as np
from scipy.sparse.csgraph import connected_components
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


def multidendrogram(values, digits, method, par=0, weighted=False, square=False, similarity=False):
    """Each cluster, as a set, with its height and range. Sums are exact."""
    integer_digits = len(str(int(max(1, abs(values).max()))))
    best, worst = (max, min) if similarity else (min, max)

    def rounded(value):
        value = np.sign(value) * abs(value) ** 0.5 if square else value
        nudged = abs(value) + 10.0 ** (integer_digits - 15)
        return np.sign(value) * math.floor(nudged * 10**digits + 0.5)

    def weight(cluster):
        return 1 if weighted else len(cluster)

    def total(pairs, term):
        return math.fsum(term(weight(i), weight(j), d[i, j]) for i, j in pairs)

    def proximity(first, second):
        pairs = list(product(first, second))
        inner = [list(combinations(group, 2)) for group in (first, second)]
        si, sj = sum(map(weight, first)), sum(map(weight, second))
        if method in ("single", "complete"):
            return (best if method == "single" else worst)(d[pair] for pair in pairs)
        if method == "versatile":
            if par <= 0 and any(d[pair] == 0 for pair in pairs):
                return 0
            if par == 0:
                return math.exp(total(pairs, lambda a, b, x: a * b * math.log(x)) / (si * sj))
            return (total(pairs, lambda a, b, x: a * b * x**par) / (si * sj)) ** (1 / par)
        if method == "ward":
            between, wi, wj = (total(each, lambda a, b, x: (a + b) * x) for each in (pairs, *inner))
            return (between - sj / si * wi - si / sj * wj) / (si + sj)
        between, wi, wj = (total(each, lambda a, b, x: a * b * x) for each in (pairs, *inner))
        if method == "centroid":
            return between / (si * sj) - wi / si**2 - wj / sj**2
        within = (wi + wj) / total(inner[0] + inner[1], lambda a, b, x: a * b)
        return (1 - par) * between / (si * sj) + par * within

    matrix = squareform(values**2 if square else values)
    clusters = [frozenset([i]) for i in range(len(matrix))]
    d = {(a, b): matrix[min(a), min(b)] for a, b in product(clusters, clusters)}
    nodes = {}
    while len(clusters) > 1:
        level = best(rounded(d[pair]) for pair in combinations(clusters, 2))
        linked = [[a != b and rounded(d[a, b]) == level for b in clusters] for a in clusters]
        count, numbers = connected_components(np.array(linked))
        groups = [list(compress(clusters, numbers == number)) for number in range(count)]
        clusters = [frozenset().union(*group) for group in groups]
        for cluster, group in zip(clusters, groups, strict=True):
            if len(group) > 1:
                gap = max(abs(rounded(d[pair]) - level) for pair in combinations(group, 2))
                nodes[cluster] = level / 10**digits, gap / 10**digits
        for (a, first), (b, second) in combinations(zip(clusters, groups, strict=True), 2):
            if len(first) + len(second) > 2:
                d[a, b] = d[b, a] = proximity(first, second)
    return nodes
