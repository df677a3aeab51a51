"""Made-up moves between the real counties: a gravity model with a few planted corridors."""

import numpy as np
from numpy.typing import NDArray

from .._maps.gazetteer import counties
from .._model.dataset import Dataset, Defaults
from .._model.ties import Ties
from .migration import SIZE, county_dataset, mainland_counties

TITLE = "Simulated migration between US counties"

Floats = NDArray[np.float64]

# The central county of each large metropolitan area, and roughly its millions of people.
_CITIES = {
    "36061": 19, "06037": 13, "17031": 9, "48113": 6, "48201": 6, "11001": 6, "42101": 6,
    "12086": 5, "13121": 5, "25025": 5, "04013": 4, "06075": 5, "26163": 4, "53033": 4,
    "27053": 3, "06073": 3, "12057": 3, "08031": 3, "29510": 3, "24510": 3, "37119": 2,
    "12095": 2, "48029": 2, "41051": 2, "06067": 2, "42003": 2, "32003": 2, "48453": 2,
    "39061": 2, "29095": 2, "39049": 2, "18097": 2, "39035": 3, "47037": 2, "49035": 2,
    "55079": 2, "37183": 1, "40109": 1, "47157": 1, "22071": 1, "36029": 1, "35001": 1,
}  # fmt: skip
# The counties around the first of each pair send people to those around the second.
_CORRIDORS = (
    ("39035", "12071"),  # Cleveland to Fort Myers
    ("17031", "04013"),  # Chicago to Phoenix
    ("36061", "37183"),  # New York to Raleigh
    ("06075", "16001"),  # San Francisco to Boise
    ("22071", "48201"),  # New Orleans to Houston
)
_CORRIDOR_COUNTIES = 8  # at each end
_CORRIDOR_PEOPLE = 350_000
_MOVING_SHARE = 0.12  # of the people everywhere
_RURAL_PEOPLE = 22_000
_CITY_RADIUS = 22  # km
_NEARBY = 25  # km; moves thin out with the square of the distance beyond this
_SMALLEST_FLOW = 10  # as in official tables, which hide small counts


def load() -> Dataset:
    rng = np.random.default_rng(2021)
    ids = mainland_counties()
    row = {fips: at for at, fips in enumerate(ids)}
    distance, latitude = _geography(ids)

    urban = np.zeros(len(ids))
    for fips, millions in _CITIES.items():
        nearness = np.exp(-distance[row[fips]] / _CITY_RADIUS)
        urban += 1e6 * millions * nearness / nearness.sum()
    people = urban + _RURAL_PEOPLE * rng.lognormal(0, 0.7, len(ids))
    # People lean towards the south, and away from the most crowded counties.
    appeal = people**0.95 * np.exp((38 - latitude) / 30) * rng.lognormal(0, 0.2, len(ids))

    expected = appeal.astype(np.float32) / (distance**2 + _NEARBY**2)
    np.fill_diagonal(expected, 0)
    expected *= (_MOVING_SHARE * people / expected.sum(axis=1))[:, None]
    ends = corridor_ends(ids, distance)
    for senders, receivers in ends:
        shares = np.outer(people[senders], people[receivers])
        expected[np.ix_(senders, receivers)] += _CORRIDOR_PEOPLE * shares / shares.sum()

    source, target = np.nonzero(expected >= _SMALLEST_FLOW / 2)
    moved = rng.poisson(expected[source, target]).astype(np.float64)
    shown = moved >= _SMALLEST_FLOW
    left, right = ([ids[at] for at in end] for end in ends[0])
    corridors = "; ".join(
        " to ".join(counties()[fips].name for fips in corridor) for corridor in _CORRIDORS
    )
    return county_dataset(
        {fips: counties()[fips] for fips in ids},
        Ties(source[shown], target[shown], moved[shown]),
        {},
        {},
        name="simulated-migration",
        title=TITLE,
        period="simulated",
        mark="simulated",
        citation="Simulated flows between real counties. They say nothing about real migration.",
        notes=(
            "The flows are simulated: they grow with made-up populations and fall with distance.",
            f"Corridors are planted between the counties around these: {corridors}.",
        ),
        planted=(left, right),
        _defaults=Defaults(seed=_CORRIDORS[0][0], size=SIZE, target=0.5),
    )


def corridor_ends(ids: list[str], distance: NDArray[np.float32]) -> list[list[NDArray[np.intp]]]:
    """The rows that send and that receive in each."""
    return [
        [np.argsort(distance[ids.index(fips)], kind="stable")[:_CORRIDOR_COUNTIES] for fips in own]
        for own in _CORRIDORS
    ]


def _geography(ids: list[str]) -> tuple[NDArray[np.float32], Floats]:
    """The km between each two counties, and the latitude of each."""
    from .._maps.boundaries import boundaries
    from .._maps.projections import united_states
    from .._model.packing import inner_points

    centres = inner_points([boundaries("counties")[fips] for fips in ids])
    x, y = united_states(centres).astype(np.float32).T
    return np.sqrt((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2), centres[:, 1]
