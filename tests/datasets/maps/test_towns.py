import networkx as nx
import pytest

from twosides.algorithms import InputError
from twosides.datasets import load
from twosides.datasets._maps.deferred import OnBaseMap
from twosides.datasets._maps.gazetteer import counties


@pytest.mark.parametrize(
    ("town", "county"),
    [
        ("Chicago", "17031"),
        ("Las Vegas, NV", "32003"),
        ("Brooklyn", "36047"),
        ("Manhattan, New York", "36061"),
        ("New York City", "36061"),
        ("Key West", "12087"),
        ("Hialeah", "12025"),  # Dade, under the code that it had until 1997
    ],
)
def test_a_town_gives_the_county_that_holds_it(town, county):
    codes = ["17031", "32003", "36047", "36061", "12087", "12025", "20161"]
    assert load(nx.path_graph(codes)).resolve(town) == county


def test_a_town_gives_its_state_and_namesakes_give_the_choices():
    data = load(nx.path_graph(["Oregon", "Maine", "Illinois"]))
    assert data.resolve("Chicago") == "Illinois"
    with pytest.raises(InputError, match=r"more than one state: Oregon.*Maine"):
        data.resolve("Portland")


def test_the_towns_of_a_guest_go_to_its_host():
    towns = OnBaseMap("counties", {"51003": counties()["51003"]}, {"51540": "51003"}).towns()
    assert towns[:3] == [(f"Charlottesville{end}", "51003") for end in ("", ", VA", ", Virginia")]
