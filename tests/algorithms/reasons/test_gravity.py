"""The fit of sizes and distances, against a Poisson regression."""

import numpy as np
from scipy import sparse
from sklearn.linear_model import PoissonRegressor

from twosides.algorithms._reasons import gravity


def test_the_fit_is_the_poisson_regression_on_places_and_bands():
    random, places = np.random.default_rng(2), 40
    points = np.c_[random.uniform(-0.1, 0.1, (places, 2)), np.ones(places)]
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    sizes, away = random.lognormal(0, 0.8, places), np.linalg.norm(points[:, None] - points, axis=2)
    flows = random.poisson(4 * np.outer(sizes, sizes) / (away + 0.01)).astype(float)
    np.fill_diagonal(flows, 0)
    model = gravity.fit(sparse.coo_array(flows), points, lambda *_: None)

    source, target = np.nonzero(1 - np.eye(places))
    factors = source, target, *np.divmod(model.cells[source, target], places // 4)
    design = np.hstack([np.unique(one) == one[:, None] for one in factors]).astype(float)
    regression = PoissonRegressor(alpha=1e-9, solver="newton-cholesky", tol=1e-10)
    truth = regression.fit(design, flows[source, target]).predict(design)
    ours = model.expected(np.arange(places), np.arange(places))
    assert np.abs(ours[source, target] - truth).sum() < 0.02 * truth.sum()
    np.testing.assert_allclose(ours.sum(axis=1), flows.sum(axis=1), rtol=1e-4)
    assert not ours.diagonal().any()
