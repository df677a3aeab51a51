import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import shapely

from twosides.algorithms import InputError
from twosides.datasets import load
from twosides.datasets._folders import SHIPPED
from twosides.datasets._maps.boundaries import boundaries
from twosides.datasets._maps.choosing import whereabouts


def chain(nodes, header="source target", **options):
    """Each node sends 1 to the next."""
    nodes = nodes.split("|") if isinstance(nodes, str) else nodes
    table = pd.DataFrame(pairwise(nodes), columns=header.split())
    source, target = table.columns
    return load(table, source_column=source, target_column=target, directed=True, **options)


def shape(data, node):
    return shapely.geometry.shape(data._places().geometries([data.resolve(node)])[0])


def extent(places):
    x, y = places.shapes.x, places.shapes.y
    return np.nanmax(x) - np.nanmin(x), np.nanmax(y) - np.nanmin(y)


# Each first node holds the longitude and latitude of a town that is known to lie in it.
@pytest.mark.parametrize(
    ("nodes", "town"),
    [
        ("Quebec|Ontario|Alberta|British Columbia", (-71.9, 45.4)),
        ("Colombie-Britannique|Québec|Nouvelle-Écosse|Terre-Neuve-et-Labrador", (-120.3, 50.7)),
        ("SK|ON|QC|BC|AB|NL|PE", (-106.7, 52.1)),
        ("CA-MB|US-MN|MX-JAL", (-97.1, 49.9)),
        ("Lombardia|Lazio|Sicilia|Valle d'Aosta/Vallée d'Aoste|Trentino-Alto Adige", (10.2, 45.5)),
        ("Tuscany|Piedmont|Apulia|Sardinia", (11.3, 43.3)),
        ("13 Madrid, Comunidad de|01 Andalucía|09 Cataluña|Castilla - La Mancha", (-3.7, 40.4)),
        ("Bretagne|Île-de-France|Occitanie|Grand Est", (-1.7, 48.1)),
        ("Gironde|Rhône|Nord|Bas-Rhin|Côtes-d'Armor", (-0.6, 44.8)),
        ("North East|North West|London|Wales|Scotland|East of England|South West", (-1.6, 54.8)),
        ("경기도|서울특별시|부산광역시|강원특별자치도|제주특별자치도", (127.0, 37.3)),
        ("Gyeongsangbuk-do|Seoul|Jeollanam-do|Gyeonggi-do", (128.7, 36.6)),
        ("Bavaria|Hessen|Nordrhein-Westfalen|Berlin", (11.1, 49.5)),
        ("北海道|東京都|大阪府|沖縄県|愛知県", (142.4, 43.8)),
        ("广东省|四川省|北京市|河南", (113.6, 24.8)),
        ("mazowieckie|śląskie|małopolskie|łódzkie", (21.0, 52.2)),
        ("MG|SP|RJ|BA|PR|RS|CE|GO", (-43.9, -19.9)),
        ("NSW|VIC|QLD|WA|SA|TAS", (148.6, -32.2)),
        ("Punjab|Sindh|Balochistan|Khyber Pakhtunkhwa", (73.1, 31.4)),
        ("Punjab|Kerala|Bihar|Uttar Pradesh", (75.9, 30.9)),
        ("Buenos Aires|Ciudad Autónoma de Buenos Aires|Mendoza|Chubut|Jujuy", (-60.3, -36.9)),
        ("Girona [Gerona]|Lleida|Araba/Álava|Ourense", (2.8, 42.0)),
        ("Ontario|Quebec|Ohio|Michigan|New York|Maine|Vermont|Texas|Utah|Iowa", (-81.0, 46.5)),
        ("Wales|England|Scotland|Northern Ireland", (-3.4, 52.2)),
        ("Limburg|Utrecht|Gelderland|Zuid-Holland", (6.0, 51.3)),
        (
            "Московская область|Татарстан|Чукотский автономный округ|Краснодарский край",
            (38.8, 55.1),
        ),
    ],
)
def test_provinces_land_where_they_are(nodes, town):
    data = chain(nodes)
    assert whereabouts(data) == ("provinces", [])
    assert len(data.ids) == len(nodes.split("|"))
    assert shape(data, nodes.split("|")[0]).contains(shapely.Point(town))


@pytest.mark.parametrize(
    ("nodes", "town"),
    [
        ("Paris|Lyon|Genève|Brussels|Nantes", (2.35, 48.86)),
        ("Paris|Dallas|Tyler|Waco|Lubbock|Texarkana|Houston", (-95.56, 33.66)),
        ("Paris|New York|Chicago|Los Angeles|Houston|Dallas|Boston|Miami|Seattle", (2.35, 48.86)),
        ("London|Toronto|Hamilton|Windsor|Kingston|Ottawa", (-81.25, 42.98)),
        ("London|Tokyo|New York|Toronto|Sydney", (-0.13, 51.51)),
        ("Birmingham|Atlanta|Nashville|Memphis|Mobile", (-86.81, 33.52)),
        ("Córdoba|Rosario|Buenos Aires|Mar del Plata", (-64.18, -31.42)),
        ("Córdoba|Madrid|Sevilla|Bilbao|Vigo", (-4.78, 37.89)),
        ("Portland, ME|Seattle, WA|Portland, OR", (-70.26, 43.66)),
        ("Portland ME|Seattle WA|Eugene OR", (-70.26, 43.66)),
        ("Valencia (Venezuela)|Madrid|Barcelona|Sevilla", (-68.0, 10.17)),
        ("Cambridge, England|Boston, Massachusetts, USA|Worcester, MA", (0.12, 52.2)),
        ("München|Köln|Wien|Zürich|Praha", (11.58, 48.14)),
        ("Москва|Санкт-Петербург|Казань|Сочи", (37.62, 55.75)),
        ("Washington|New York|Chicago|Boston", (-77.04, 38.9)),
        ("Houston, TX|Austin, TX|Dallas, TX", (-95.36, 29.76)),  # and not the counties
        ("Gouda|Delft|Leiden|Gorinchem|Vlaardingen|Zeist", (4.71, 52.02)),
        ("Milano|Roma|Napoli|Torino", (9.19, 45.46)),
    ],
)
def test_cities_land_where_they_are(nodes, town):
    data = chain(nodes)
    assert whereabouts(data) == ("cities", [])
    assert shape(data, nodes.split("|")[0]).distance(shapely.Point(town)) < 0.1
    assert list(data.names) == nodes.split("|")
    assert "GeoNames" in data._places().credit


def test_each_choice_among_namesakes_is_noted():
    notes = " ".join(chain("London|Toronto|Hamilton|Windsor, ON|Mississauga").notes)
    assert "London is London, Ontario, Canada" in notes
    assert "Hamilton is Hamilton, Ontario, Canada" in notes
    assert "Windsor" not in notes
    assert "Mississauga" not in notes


def test_a_name_is_not_put_in_another_state_than_the_one_beside_it():
    data = chain("Paris, Idaho|Boise, Idaho|Nampa, Idaho|Provo, Utah")
    assert whereabouts(data) == ("cities", ["Paris, Idaho"])


def test_a_country_among_provinces_is_no_province_and_no_node_is_lost():
    data = chain("Ontario|Quebec|Alberta|Manitoba|Mexico|Province of Ontario")
    assert whereabouts(data) == ("provinces", ["Mexico", "Province of Ontario"])
    assert len(data.ids) == 6


@pytest.mark.parametrize(
    "nodes",
    [
        "Alice|Bob|Carol|David|Eve|Victoria|Charlotte",
        "Ana|Maria|Sofia|Lara|Mara|Elena|Olga|Vera|Nina",
        "Adams|Jackson|Lincoln|Grant|Wilson|Taylor|Tyler|Monroe|Polk|Hayes",
        "Smith|Jones|Taylor|Brown|Wilson|Evans|Walker|Wright",
        "García|Rodríguez|González|López|Martínez|Sánchez|Pérez|Guerrero|Hidalgo",
        "Sato|Suzuki|Takahashi|Tanaka|Ito|Yamamoto|Nakamura|Kobayashi|Yamaguchi",
        "Hashimoto|Fukuda|Kobayashi|Yoshida|Nakamura|Miura",
        "Wang|Li|Zhang|Liu|Chen|Yang|Huang|Zhao",
        "nice|split|bath|reading|mobile|orange|sale|deal|march|best",
        "Buffalo|Lion|Zebra|Eagle|Salmon|Bear|Fox",
        "Apple|Orange|Lemon|Mango|Banana|Kiwi",
        "North|South|East|West|Central",
        "Northern|Southern|Eastern|Western",
        "St John|St Peter|St Paul|St George|St Andrew",
        "A|B|C|D|E|F|G|H",
        "AA|AB|AC|BA|BB|BC",
        "Arsenal|Chelsea|Liverpool|Everton|Tottenham|Aston Villa|West Ham",
        "12125550143|12125557788|12125551291|12125559034|12125556652",
    ],
)
def test_names_that_some_places_have_too_get_no_map(nodes):
    assert whereabouts(chain(nodes))[0] == "network"


def test_a_header_or_the_option_settles_what_the_names_cannot():
    names = "Austin|Charlotte|Madison|Orlando"
    assert whereabouts(chain(names, "person friend"))[0] == "network"
    assert whereabouts(chain(names, "person friend", map="cities"))[0] == "cities"
    names = "Milano|Roma|Napoli|Torino"
    assert whereabouts(chain(names, "provincia_origine provincia_destinazione"))[0] == "provinces"
    assert whereabouts(chain(names, map="provinces")) == ("provinces", [])
    assert whereabouts(chain("NL|PE|SK|NS", "from_province to_province")) == ("provinces", [])
    with pytest.raises(InputError, match="name or code of a city"):
        chain("qqq|zzz", map="cities")


def test_the_map_frames_the_country_and_sets_far_off_nodes_beside_it():
    places = chain("Bretagne|Corse|Grand Est")._places()
    assert len(places.shapes.anchors.ids) == 13  # the regions of European France
    assert all(1000 < side < 1250 for side in extent(places))
    data = chain("Bretagne|Corse|Grand Est|La Réunion|Guadeloupe")
    assert max(extent(data._places())) < 1500
    assert set(data.ids) <= set(data._places().shapes.anchors.ids)
    assert shape(data, "La Réunion").contains(shapely.Point(55.5, -21.1))


def test_provinces_have_regions_and_countries():
    data = chain("IT-MI|IT-BG|IT-RM|IT-LT|FR-75|FR-78|JP-13")
    assert data.levels == ("province", "region", "country", "subregion", "continent")
    assert data.grouped("region").names[:3] == ("Lombardia", "Lazio", "Île-de-France")
    assert data.grouped("country").names == ("Italy", "France", "Japan")
    assert data.grouped("continent").names == ("Europe", "Asia")
    assert set(data.grouped("country")._places().shapes.anchors.ids) == {"ITA", "FRA", "JPN"}
    assert data.within("Lombardy").ids == ("IT-MI", "IT-BG")
    assert data.resolve("Treviglio") == "IT-BG"


def test_cities_have_provinces_and_countries():
    data = chain("Toronto|Ottawa|Montréal|Chicago|München|Nürnberg")
    assert data.levels == ("city", "province", "country", "subregion", "continent")
    provinces = data.grouped("province")
    assert provinces.names == ("Ontario", "Québec", "Illinois", "Bayern")
    assert provinces.resolve("Ottawa") == "CA-ON"
    assert shape(provinces, "Bavaria").contains(shapely.Point(11.58, 48.14))
    assert provinces.grouped("country").ids == data.grouped("country").ids == ("CAN", "USA", "DEU")


@pytest.mark.parametrize(
    ("end", "unit"), [("", "tract"), ("1", "block group"), ("1004", "block")], ids=str
)
def test_tracts_and_blocks_lie_in_their_county(end, unit):
    tracts = ["6037101110", "6037206300", "6075010100", "32003000101", "4013116602"]
    data = chain([tract + end for tract in tracts])
    assert data.levels == (unit, "county", "metro", "state")
    assert data.ids[0] == f"06037101110{end}"
    assert data.names[0].endswith("ract 1011.10, Los Angeles, California")
    assert not data._draw_map.exact_positions
    assert any("made-up" in note for note in data.notes)
    assert shape(data, data.ids[2]).within(boundaries("counties")["06075"])
    points = data._places().points
    assert len(set(zip(points.x, points.y, strict=True))) == 5
    counties = data.grouped("county")
    assert counties.ids == ("06037", "06075", "32003", "04013")
    assert counties._draw_map.exact_positions
    assert counties.grouped("state").ids == data.grouped("state").ids == ("06", "32", "04")


def test_tracts_are_grouped_to_metro_areas_with_outlines(real_data):
    metros = chain("17031010100|17043840000|17019000200|18089010100|17001000100").grouped("metro")
    assert metros.names == ("Chicago area", "Champaign area", "Rural Illinois")
    assert shape(metros, "Chicago").contains(shapely.Point(-87.35, 41.45))  # in Indiana


def test_many_blocks_land_too():
    blocks = [f"17031{tract:04}00{1000 + at}" for tract in range(1, 701) for at in range(30)]
    assert whereabouts(chain(blocks)) == ("tracts", [])


def test_the_files_are_small_and_countries_and_counties_do_without_them():
    files = [*SHIPPED.glob("provinces.*"), *SHIPPED.glob("cities.*"), SHIPPED / "us_towns.csv"]
    assert sum(file.stat().st_size for file in files) < 4e6
    script = """if True:
        import sys, networkx
        from twosides.datasets import load
        opened = []
        sys.addaudithook(lambda event, args: event == "open" and opened.append(str(args[0])))
        for nodes, seed in (["France", "Peru", "Chad"], "Peru"), ([17031, 6075, 32003], "Chicago"):
            data = load(networkx.path_graph(nodes))
            data._places(), data._regions(), data.resolve(seed)
        print(*opened)
    """
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    names = {Path(path).name for path in done.stdout.split()}
    assert names & {file.name for file in files} == {"us_towns.csv"}
