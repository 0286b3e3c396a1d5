"""The arithmetic of comparisons, on numbered items and the logarithms of their ratios."""

from functools import cached_property, lru_cache

import numpy as np

Pairs = tuple[tuple[int, int], ...]
SAATY_INDEX = {3: 0.58, 4: 0.90, 5: 1.12, 6: 1.24, 7: 1.32, 8: 1.41, 9: 1.45, 10: 1.49}
_RANDOM_ANSWERS = np.log([1 / times for times in range(9, 1, -1)] + list(range(1, 10)))
_SAMPLES = range(200, 5001)  # of random answers: more for a small table, where they vary more
_SAMPLED_CELLS = 1_000_000
_MOST_ROUNDS = 500
_SETTLED = 1e-7


class Design:
    """The pairs that were compared, without the answers. A ratio is that of the first item to the second."""

    def __init__(self, count: int, pairs: Pairs) -> None:
        self.count = count
        self.first, self.second = np.array(pairs, dtype=int).reshape(-1, 2).T
        laplacian = np.zeros((count, count))
        laplacian[self.first, self.second] = laplacian[self.second, self.first] = -1
        laplacian -= np.diag(laplacian.sum(axis=1))
        self._inverse = np.linalg.pinv(laplacian, rcond=1e-10, hermitian=True)

    @cached_property
    def leverage(self) -> np.ndarray:
        """How much of each pair's fitted ratio is its own answer: 1 if no other answer bears on it."""
        own = np.diag(self._inverse)
        return own[self.first] + own[self.second] - 2 * self._inverse[self.first, self.second]

    @property
    def checked(self) -> np.ndarray:
        """Which answers the others could contradict."""
        return self.leverage < 1 - 1e-6

    def fit(self, logs: np.ndarray) -> np.ndarray:
        """The logarithms of the weights, by least squares. `logs` may have a row for each of many tables."""
        net = np.zeros((self.count, *logs.shape[:-1]))
        np.add.at(net, self.first, logs.T)
        np.subtract.at(net, self.second, logs.T)
        return (self._inverse @ net).T

    def residuals(self, logs: np.ndarray) -> np.ndarray:
        fitted = self.fit(logs)
        return logs - (fitted[..., self.first] - fitted[..., self.second])

    def _errors(self, logs: np.ndarray) -> np.ndarray:
        """The full table over the fitted one. It has the same eigenvalues, and is better conditioned."""
        errors = np.exp(self.residuals(logs))
        table = np.ones((*logs.shape[:-1], self.count, self.count))
        table[..., self.first, self.second], table[..., self.second, self.first] = errors, 1 / errors
        return table

    def principal(self, logs: np.ndarray) -> tuple[float, np.ndarray]:
        """The largest eigenvalue and its vector's logarithms, with missing pairs filled from the fit."""
        values, vectors = np.linalg.eig(self._errors(logs))
        largest = values.real.argmax()
        vector = np.maximum(np.abs(vectors[:, largest]), np.finfo(float).tiny)
        return float(values[largest].real), self.fit(logs) + np.log(vector)

    def consistency_ratio(self, logs: np.ndarray) -> float | None:
        if not self.checked.any():
            return None
        return max(0.0, self.principal(logs)[0] - self.count) / (self.count - 1) / self.random_index

    @cached_property
    def random_index(self) -> float:
        """What random answers to these pairs give, on average."""
        count, asked = self.count, len(self.first)
        if asked == count * (count - 1) // 2 and count in SAATY_INDEX:
            return SAATY_INDEX[count]
        samples = min(max(_SAMPLED_CELLS // count**2, _SAMPLES[0]), _SAMPLES[-1])
        tables = self._errors(np.random.default_rng(0).choice(_RANDOM_ANSWERS, (samples, asked)))
        return float(_largest_eigenvalues(tables).mean() - count) / (count - 1)


def _largest_eigenvalues(tables: np.ndarray) -> np.ndarray:
    """By power iteration, which for thousands of positive tables is far quicker than finding them all."""
    vectors = np.full(tables.shape[:2], 1 / tables.shape[1])
    values = np.zeros(len(tables))
    for _ in range(_MOST_ROUNDS):
        images = np.einsum("tij,tj->ti", tables, vectors)
        values, earlier = images.sum(axis=1), values
        vectors = images / values[:, None]
        if np.abs(values / earlier.clip(1) - 1).mean() < _SETTLED:
            break
    return values


@lru_cache(maxsize=64)
def design(count: int, pairs: Pairs) -> Design:
    """The members of a panel answer the same pairs, so they share one simulation."""
    return Design(count, pairs)
