"""A matrix gives the ties that were written into it, whatever its labels and its extras."""

import pandas as pd
import pytest

from twosides.datasets import load
from twosides.datasets._readers import questions
from twosides.datasets._readers.options import Unsettled

CELLS = [[0, 907, 211, 12], [403, 0, 750, 31], [120, 388, 0, 44], [5, 17, 26, 0]]
LANDS = ["Bayern", "Hessen", "Sachsen", "Berlin"]
COUNTRIES = ["Peru", "Chile", "Bolivia", "Ecuador"]
PEOPLE = ["Aino", "Eero", "Ilmari", "Tuuli"]


def matrix(nodes, row="{}", column="{}", times=1):
    rows, columns = ([form.format(node) for node in nodes] for form in (row, column))
    return pd.DataFrame(CELLS, rows, columns) * times


def ties(frame):
    return {ends: weight for ends, weight in frame.stack().items() if weight}


def layered(name, layers):
    return pd.concat(layers, names=[name, "x"]).reset_index()


@pytest.mark.parametrize("nodes", [LANDS, COUNTRIES, PEOPLE, ["北京", "上海", "天津", "重庆"]])
@pytest.mark.parametrize(
    ("row", "column"),
    [
        ("{}, province of origin 3", "{}, province of destination"),
        ("von {}", "nach {}"),
        ("{}", "to_{}"),
        ("{} (départ)", "{} (arrivée)"),
        ("从{}", "到{}"),
        ("{}", "{} [X1]"),
        ("{}", "Estimate!!{}"),
    ],
)
def test_what_all_labels_share_is_no_part_of_a_name(opened, edges, nodes, row, column):
    data = opened(matrix(nodes, row, column).to_csv(), map="network")
    assert edges(data) == ties(matrix(nodes))


@pytest.mark.parametrize(("row", "column"), [("nach {}", "von {}"), ("{} (destination)", "{}")])
def test_the_labels_may_say_that_rows_are_targets(opened, edges, row, column):
    assert edges(opened(matrix(PEOPLE, row, column).to_csv())) == ties(matrix(PEOPLE).T)


@pytest.mark.parametrize("marks", ["1234", "ABCD"])
def test_two_kinds_of_node_that_are_counted_alike_stay_apart(opened, edges, marks):
    frame = matrix(marks, "Plant {}", "Insect {}")
    assert edges(opened(frame.to_csv(), directed=True)) == ties(frame)


@pytest.mark.parametrize("nodes", [LANDS, COUNTRIES, PEOPLE])
@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize(
    ("name", "cells", "stays"),
    [
        ("Kurdistan", [900, 800, 700, 600], True),
        ("Ausland", [1100, 1500, 1300, 250], True),
        ("Yhteensä", [528, 1312, 987, 87], False),
        ("Fortzüge", [1130, 1184, 552, 48], False),
        ("Población", [91000, 82000, 73000, 6400], False),
        ("Saldo", [-602, 128, 435, 39], False),
        ("Taux", [1.5, 2.25, 0.75, 3.5], False),
    ],
)
def test_a_further_line_stays_unless_its_cells_are_no_flows(
    opened, edges, nodes, turned, name, cells, stays
):
    frame = matrix(nodes).astype(float)
    frame.loc[name] = cells
    frame = frame.T if turned else frame
    expected = {ends: w for ends, w in ties(frame).items() if stays or name not in ends}
    data = opened(frame.to_csv(), map="network")
    assert edges(data) == expected
    assert stays or any(name in note for note in data.notes)


def test_totals_and_subtotals_are_known_by_their_sums(opened, edges):
    frame = matrix(LANDS)
    frame.loc["Ausland"] = [70, 81, 92, 13]
    whole = frame.copy()
    whole.loc["Zusammen"] = frame.sum()
    whole = pd.concat([whole[:2], frame[:2].sum().to_frame("Westen").T, whole[2:]])
    whole["Zusammen"] = whole.sum(axis=1)
    assert edges(opened(whole.to_csv(), map="network")) == ties(frame)
    assert "Westen" in opened(whole.to_csv(), keep_totals=True).ids


@pytest.mark.parametrize(
    ("estimate", "margin"),
    [("{}", "{} MOE"), ("{}_est", "{}_moe"), ("{} Wert", "{} Fehler"), ("{}", "± {}")],
)
def test_margins_of_error_beside_the_columns(opened, edges, estimate, margin):
    both = pd.concat([matrix(LANDS, column=estimate), matrix(LANDS, column=margin) // 9], axis=1)
    text = both.iloc[:, [0, 4, 1, 5, 2, 6, 3, 7]].to_csv()
    assert edges(opened(text, map="network")) == ties(matrix(LANDS))
    assert edges(opened(both.to_csv(), map="network")) == ties(matrix(LANDS))


def test_margins_of_error_below_the_rows(opened, edges):
    frame = layered("kind", {"Estimate": matrix(PEOPLE), "Margin of error": matrix(PEOPLE) // 9})
    assert edges(opened(frame.to_csv(index=False))) == ties(matrix(PEOPLE))


@pytest.mark.parametrize("year", ["Year", "Année", "Vuosi", "年"])
@pytest.mark.parametrize("nodes", [COUNTRIES, PEOPLE])
@pytest.mark.parametrize("order", [[0, 1, 2, 3], [2, 3, 1, 0]])
def test_a_matrix_for_each_year(opened, edges, year, nodes, order):
    frame = layered(year, {2010: matrix(nodes), 2020: matrix(nodes, times=3)})
    frame.insert(1, "Unité", "personnes")
    frame.insert(3, "x code", [41, 52, 63, 74] * 2)
    data = opened(frame.iloc[:, [*order, 4, 5, 6, 7]].to_csv(index=False))
    assert data.years == (2010, 2020)
    assert edges(data, (2020, 2020)) == ties(matrix(nodes, times=3))


@pytest.mark.parametrize("kinds", [("Männer", "Frauen"), ("Male", "Female", "Total"), (1, 2)])
def test_a_matrix_for_each_kind(opened, edges, kinds):
    layers = {kind: matrix(PEOPLE, times=at + 1) for at, kind in enumerate(kinds)}
    text = layered("sex", layers).to_csv(index=False)
    assert edges(opened(text)) == ties(matrix(PEOPLE, times=3))
    assert edges(opened(text, where={"sex": str(kinds[0])})) == ties(matrix(PEOPLE))


def test_yearly_matrices_whose_rows_and_columns_are_different_countries(opened, edges):
    frame = pd.DataFrame(CELLS, COUNTRIES, ["Spain", "Italy", "Japan", "Canada"])
    text = layered("year", {2010: frame, 2020: frame}).to_csv(index=False)
    assert edges(opened(text), (2010, 2010)) == ties(frame)


def offered(path, **options):
    with pytest.raises(Unsettled) as asked:
        load(path, **options)
    return questions.choices(asked.value, path, options, lambda own: load(path, **own))


def test_a_matrix_is_offered_where_the_cells_do_not_settle_it(tmp_path):
    frame = pd.DataFrame(CELLS, PEOPLE, ["Kela", "Posti", "Valio", "Fazer"])
    layered("laji", {"osto": frame, "myynti": frame}).iloc[:, [1, 0, 2, 3, 4, 5]].to_csv(
        path := tmp_path / "a.csv", index=False
    )
    assert {"rows": "sources"} in [choice.added for choice in offered(path)]


def answers(tmp_path, outcomes):
    """Which of the first answers are offered, if each leads to this text or these next answers."""

    def question(tree):
        return Unsettled(str(tree), "sheet", "", [{"sheet": key} for key in tree])

    def read(options):
        if isinstance(found := outcomes[options["sheet"]], list):
            raise question(found)
        return load(pd.DataFrame([found], columns=["source", "target"]))

    (path := tmp_path / "a.csv").write_text("a,b")
    found = questions.choices(question(outcomes["first"]), path, {}, read)
    return {choice.added["sheet"]: choice.outcome for choice in found}


def test_only_answers_that_end_in_ties_are_offered(tmp_path):
    outcomes = {
        "first": ["merged", "dead end", "detour", "good"],
        "merged": ("Peru", "PER"),
        "dead end": ["merged"],
        "detour": ["merged", "good"],
        "good": ("Peru", "Chile"),
    }
    assert list(answers(tmp_path, outcomes)) == ["detour", "good"]


def test_answers_for_a_large_file_are_called_untried(tmp_path, monkeypatch):
    monkeypatch.setattr(questions, "_LARGEST", 1)
    assert "not tried" in answers(tmp_path, {"first": ["any"]})["any"]


def test_ones_and_zeros_that_add_up_by_chance_are_no_total(opened):
    assert opened(",e1,e2,e3\nr,1,1,1\np,1,0,0\nq,0,1,1\n").graph().edges == 6


@pytest.mark.parametrize(("row", "column"), [("{}", "{}"), ("From zone {}", "To zone {}")])
def test_yearly_matrices_of_numbered_zones(opened, row, column):
    frame = matrix("1234", row, column)
    graph = opened(layered("year", {2010: frame, 2020: frame}).to_csv(index=False)).graph()
    assert (graph.nodes, graph.edges) == (4, 12)


def several_columns(kinds, stacked):
    states = ["Ohio", "Utah", "Iowa", "Maine"]
    if stacked:
        heads = [f"von,{',,'.join(states)},", f",{','.join([*kinds] * 4)}"]
    else:
        heads = ["von," + ",".join(f"{state} {kind}" for state in states for kind in kinds)]
    rows = [f"{a}," + ",".join("0,0" if a == b else "100,7" for b in states) for a in states]
    return "\n".join([*heads, *rows]) + "\n"


@pytest.mark.parametrize("stacked", [False, True])
def test_several_columns_for_a_node_add_up_or_make_a_question(opened, stacked):
    assert (
        opened(several_columns(["Male", "Female"], stacked), directed=True).graph().total_weight
        == 12 * 107
    )
    text = several_columns(["arvio", "virhe"], stacked)
    with pytest.raises(Unsettled, match="virhe"):
        opened(text)
    assert opened(text, where={"kind": "arvio"}, directed=True).graph().total_weight == 1200
