import itertools
import shutil

import numpy as np
import pytest
import shapely

from twosides.datasets import load
from twosides.datasets._maps.base_maps import world
from twosides.datasets._maps.boundaries import boundaries
from twosides.datasets._maps.gazetteer import counties, countries, states
from twosides.datasets._model.packing import Feature, draw_shapes


def drawn_ids(places):
    shapes = list(places.shapes.anchors.ids) if places.shapes else []
    return shapes + (list(places.points.ids) if places.points else [])


def rings(shapes, index):
    part = slice(shapes.offsets[index], shapes.offsets[index + 1])
    points = np.column_stack([shapes.x[part], shapes.y[part]])
    pieces = np.split(points, np.flatnonzero(np.isnan(points[:, 0])))
    return [shapely.Polygon(piece[~np.isnan(piece[:, 0])]) for piece in pieces]


def test_shapes_are_packed_largest_first_with_holes_that_wind_the_other_way():
    host = shapely.box(0, 0, 9, 9) - shapely.box(4, 4, 5, 5)
    islands = shapely.MultiPolygon([shapely.box(20, 0, 21, 1), shapely.box(30, 0, 32, 2)])
    features = [
        Feature("enclave", "E", shapely.box(4, 4, 5, 5)),
        Feature("islands", "I", islands),
        Feature("host", "H", host),
    ]
    shapes = draw_shapes(features, lambda points: points)
    assert shapes.anchors.ids == ["host", "islands", "enclave"]
    assert [[ring.area for ring in rings(shapes, at)] for at in range(3)] == [[81, 1], [1, 4], [1]]
    assert [ring.exterior.is_ccw for ring in rings(shapes, 0)] == [True, False]
    assert shapes.offsets[-1] == len(shapes.x)
    assert host.contains(shapely.Point(shapes.anchors.x[0], shapes.anchors.y[0]))
    assert (shapes.anchors.x[1], shapes.anchors.y[1]) == (31, 1)


@pytest.mark.parametrize(
    ("name", "most_vertices"), [("wars", 26_000), ("simulated-migration", 62_000)]
)
def test_every_node_can_be_clicked_on_a_light_map(no_data, name, most_vertices):
    dataset = load(name)
    places = dataset._places()
    ids = drawn_ids(places)
    assert len(set(ids)) == len(ids)
    assert set(dataset.ids) <= set(ids)
    assert len(places.shapes.x) <= most_vertices
    assert None not in places.geometries(dataset.ids)
    assert places.geometries(["no such place"]) == [None]
    anchors = places.shapes.anchors
    for at, point in enumerate(shapely.points(anchors.x, anchors.y)):
        assert any(ring.contains(point) for ring in rings(places.shapes, at)), anchors.names[at]


def test_every_state_in_the_disputes_has_a_place_in_every_window(real_data, no_data):
    shutil.copytree(real_data / "disputes", no_data / "disputes", copy_function=shutil.copyfile)
    for name, first in itertools.product(["disputes", "disputes-3.1"], range(1816, 2010, 20)):
        dataset, window = load(name), (first, first + 20)
        assert set(dataset.graph(window).labels) <= set(drawn_ids(dataset._places(window)))


def test_every_known_place_has_an_outline_or_a_point():
    for sites, layer in (
        (countries(), "countries"),
        (states(), "countries"),
        (counties(), "counties"),
    ):
        lost = [
            key
            for key, site in sites.items()
            if not (site.point or site.outline in boundaries(layer))
        ]
        assert lost in ([], ["ATA"])


def test_markers_follow_the_window_while_the_shapes_stay_the_same_object(no_data):
    wars = load("wars")
    early, late = wars._places((1850, 1870)), wars._places((1960, 1980))
    assert early.shapes is late.shapes
    assert early is wars._places([1850, 1870])
    assert {"Bavaria", "Austria-Hungary"} <= set(early.points.names) - set(late.points.names)
    assert "South Vietnam" in set(late.points.names) - set(early.points.names)


def test_tiny_countries_are_markers_and_antarctica_is_left_out():
    assert {"MLT", "SGP", "BHR", "GRD"} <= world().tiny
    assert not {"ISR", "LBN", "KWT"} & world().tiny
    assert "ATA" not in world().outlines


def test_no_ring_is_smeared_across_the_antimeridian():
    for layer in "countries", "counties":
        for key, shape in boundaries(layer).items():
            assert shape.is_valid, key
            for part in shape.geoms:
                assert np.abs(np.diff(shapely.get_coordinates(part.exterior)[:, 0])).max() < 4, key


@pytest.mark.parametrize(
    ("name", "node", "point"),
    [
        ("wars", "365", (175, 66)),
        ("wars", "365", (-176, 67)),
        ("wars", "135", (-75, -10)),
        ("simulated-migration", "39035", (-81.68, 41.45)),
    ],
)
def test_geometries_are_in_longitude_and_latitude(no_data, name, node, point):
    (geometry,) = load(name)._places().geometries([node])
    assert shapely.geometry.shape(geometry).contains(shapely.Point(point))


def test_the_migration_map_has_state_lines_and_neither_insets_nor_gaps(real_data):
    migration = load("migration")
    places = migration._places()
    assert sorted(drawn_ids(places)) == list(migration.ids)
    assert len(places.borders[0]) > 1000
    (henrico,) = places.geometries([migration.resolve("Richmond city, Virginia")])
    assert shapely.geometry.shape(henrico).contains(shapely.Point(-77.46, 37.53))
