"""A map is chosen by the weight that it places, and merges only what is surely one place."""

from itertools import pairwise

import pandas as pd
import pytest

from twosides.datasets import load
from twosides.datasets._maps.choosing import whereabouts
from twosides.datasets._maps.spellings import country_named

AIRPORTS = "ORD DEN ATL LAX SEA ANC JFK BOS DFW"


def flows(heavy, light=(), header=("source", "target"), **columns):
    rows = [(a, b, 1000) for a, b in pairwise(heavy)] + [(heavy[0], node, 1) for node in light]
    return pd.DataFrame(rows, columns=[*header, "weight"]).assign(**columns)


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("PRC (Israel/Palestine)*", None),
        ("PRC (Gaza)", None),
        ("MNE (Colombia)", None),
        ("Libya (House of Representatives)*", None),
        ("Georgia (USA)", None),
        ("Luxembourg (Belgium)", None),
        ("Iran (Islamic Republic of)", "IRN"),
        ("Congo (Kinshasa)", "COD"),
        ("Serbia (Yugoslavia)", "SRB"),
        ("Russia (Soviet Union)", "RUS"),
        ("Zimbabwe (Rhodesia)", "ZWE"),
        ("Peru [PER]", "PER"),
    ],
)
def test_a_name_with_a_qualifier(text, key):
    assert getattr(country_named(text), "key", None) == key


@pytest.mark.parametrize("other", ["Iraq (rebels)", "Iraq*", "Islamic State of Iraq", "Iraq2"])
def test_a_loose_match_is_never_merged(other):
    data = load(flows([other, "Iraq", "Peru", "Chile"]))
    assert whereabouts(data) == ("world", [other])
    assert "3 countries and 1 other node," in repr(data)


def test_a_loose_match_keeps_its_name():
    assert "Ukraine (rebels)" in load(flows(["Ukraine (rebels)", "Peru", "Chile"])).names


def test_sure_spellings_are_merged():
    data = load(flows(["NLD", "Peru [PER]", "The Netherlands", "Peru", "Chile"]))
    assert sorted(data.names) == ["Chile", "Netherlands", "Peru"]


def test_two_cities_in_one_name_are_not_the_first():
    assert len(load(flows(["Madrid/Toledo", "Sevilla", "Madrid", "Bilbao", "Málaga"])).ids) == 5


@pytest.mark.parametrize(
    ("heavy", "kind"),
    [
        (AIRPORTS, "places"),
        ("Peru Chile Bolivia", "world"),
        ("PER CHL BOL ECU", "world"),
        ("Ohio Utah Iowa Texas", "states"),
        ("Bayern Hessen Sachsen Thüringen", "provinces"),
        ("Lyon Marseille Toulouse Bordeaux", "cities"),
    ],
)
def test_many_light_nodes_do_not_decide_the_map(heavy, kind):
    light = [f"Q{at}Z" for at in range(30)]
    found, unplaced = whereabouts(load(flows(heavy.split(), light)))
    assert (found, sorted(unplaced)) == (kind, sorted(light))


def test_a_map_that_places_little_weight_is_not_taken():
    frame = flows(["Acme", "Globex", "Initech"], ["Peru", "Chile", "Bolivia", "Ecuador"])
    assert whereabouts(load(frame))[0] == "network"


def test_a_files_name_does_not_decide_the_map(tmp_path):
    flows(["ORD", "DEN", "ATL"]).to_csv(path := tmp_path / "airport-routes.csv", index=False)
    assert whereabouts(load(path))[0] == "network"


@pytest.mark.parametrize(
    ("numbers", "header", "year", "names"),
    [
        ("340 260 678 816", "gwno_a gwno_b", 1980, "Serbia Germany Yemen Vietnam"),
        ("40 100 840", "gwcode1 gwcode2", 2000, "Cuba Colombia Philippines"),
        ("340 260 365 2 220 200", "a b", 1980, "Serbia Germany Russia"),
        ("260 678 365 220", "ccode1 ccode2", 2005, "Germany Yemen Russia France"),
        ("255 679 345 220", "ccode1 ccode2", 2005, "Germany Yemen"),
        ("340 276 704 250", "country1 country2", 2005, "Honduras Germany Vietnam France"),
    ],
)
def test_which_list_a_countrys_number_is_from(numbers, header, year, names):
    data = load(flows(numbers.split(), header=header.split(), year=year))
    found = dict(zip(data.ids, data.names, strict=True))
    assert [found[number] for number in numbers.split()][: len(names.split())] == names.split()
    assert data._places().geographic
