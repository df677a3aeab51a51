"""A guess that could make the headline false is settled by the cells, or put to the user."""

import json

import numpy as np
import pandas as pd
import pytest

from twosides.algorithms import InputError
from twosides.datasets import load
from twosides.datasets._readers.options import Unsettled
from twosides.datasets._seam import Facets
from twosides.explorer._commands.cli import main

EUROSTAT = "DATAFLOW,freq,{end},unit,geo,TIME_PERIOD,OBS_VALUE\n" + "".join(
    f"ESTAT:{{code}}(1.0),A,{other},{{unit}},NO,{year},{value}\n"
    for other, year, value in [("DE", 2021, 50), ("FR", 2021, 17), ("DE", 2022, 60)]
)
FLED = """year,origin,asylum,refugees,others,population
2023,Venezuela,Colombia,10,2000,52000
2023,Venezuela,Peru,5,900,34000
2023,Cuba,Colombia,70,3,52000
2024,Cuba,Peru,90,0,34500
2024,Venezuela,Peru,6,950,34500
"""


def lines(text):
    return text.replace("|", "\n") + "\n"


def settled(opened, text, answer):
    try:
        return opened(text, **answer)
    except Unsettled as further:
        return opened(text, **answer, **further.answers[0])


def test_the_first_note_is_a_row_as_it_was_read(opened):
    text = lines("# moves|year,to,from,people|2019,Quebec,Quebec,900|2019,Quebec,Alberta,120")
    assert opened(text).notes[0] == "Line 4 is read as 120 people from Alberta to Quebec, in 2019."
    assert "from Quebec to Alberta" in opened(text, reverse=True).notes[0]
    signed = lines("a,b,weight|x,y,9|y,z,-2|z,x,5")
    assert opened(signed, signs="negative").notes[0].startswith("Line 3 is read as a weight of 2")
    matrix = opened(lines("origin,a,b|a,0,3|b,7,0")).notes[0]
    assert matrix.startswith("Line 3, under 'a', is read as a weight of 7 from b to a.")


@pytest.mark.parametrize(
    ("text", "option"),
    [
        (
            "Stadt,Gegenüber,Richtung,Anzahl|Ulm,Kiel,Zuzug,5|Ulm,Kiel,Fortzug,9|Ulm,Jena,Zuzug,2",
            "source_column",
        ),
        (
            "Stadt,Gegenüber,Richtung,Anzahl|Ulm,Kiel,Zuzug,5|Ulm,Kiel,Fortzug,9|Kiel,Ulm,Zuzug,2|Kiel,Jena,Fortzug,4",
            "where",
        ),
        ("origen,destino,sentido,valor|A,B,entrada,5|A,B,salida,9|A,C,entrada,2", "where"),
        ("source,target,relation|A,B,ami|A,C,ennemi|B,C,ennemi|C,D,ami", "where"),
        ("van,naar,gewicht,teken|A,B,4,+|A,C,6,-|B,C,2,-", "signs"),
        ("from,to,from_id,to_id|Ann,Bo,1,2|Ann,Cy,4,3|Bo,Ann,2,1|Cy,Bo,3,2", "source_column"),
        (
            "origin,destination,ville_d,ville_a,count|France,Spain,Lyon,Vigo,4"
            "|France,Spain,Nice,Vigo,3|Spain,France,Vigo,Lyon,2",
            "source_column",
        ),
        ("reporter,partner,value|Peru,Chile,5|Peru,Cuba,3", "source_column"),
        ("from,to,tonnes|Peru; Bolivia,Chile,5|Peru,Cuba,3", "parties"),
        (FLED, "weight_column"),
    ],
)
def test_a_column_that_could_change_the_meaning_makes_a_question(opened, text, option):
    with pytest.raises(Unsettled) as asked:
        opened(lines(text))
    assert asked.value.option == option
    graphs = [settled(opened, lines(text), answer).graph() for answer in asked.value.answers]
    assert (
        len({(g.nodes, g.total_weight, g.labels[0], g.to_scipy()[[0]].sum()) for g in graphs}) > 1
    )


@pytest.mark.parametrize(
    ("text", "total"),
    [
        ("Herkunft,Ziel,Geschlecht,Anzahl|A,B,männlich,5|A,B,weiblich,9|B,C,männlich,2", 16),
        ("origin,destination,by,count|A,B,car,5|A,B,bus,9|B,C,car,2", 16),
        ("origin,destination,passengers,seats,freight|A,B,5,9,0|A,C,7,9,80|B,C,2,4,1", 14),
        ("origin,destination,count,km|A,B,50,9|B,A,3,9|A,C,70,200|C,A,8,200|B,C,1,30", 132),
        ("start,end,rider|" + "A,B,member|A,B,casual|B,A,member|" * 3, 9),
    ],
)
def test_parts_that_plainly_add_up_and_other_measures_make_none(opened, text, total):
    assert opened(lines(text)).graph().total_weight == total


def test_several_weights_are_added_up(opened, tmp_path, capsys):
    assert opened(FLED, weight_column=["refugees", "others"]).graph().total_weight == 4034
    command = ["info", str(tmp_path / "data.csv"), "--json"]
    assert not main([*command, "--weight-column", "refugees", "--weight-column", "5"])
    assert json.loads(capsys.readouterr().out)["total_weight"] == 4034
    assert main([*command, "--time-column", "year", "--time-column", "none"]) == 2
    assert "takes one value" in capsys.readouterr().err


def test_stocks_are_not_added_up_when_there_is_no_time(opened):
    with pytest.raises(Unsettled, match="count the same people again") as asked:
        opened(FLED, weight_column="refugees", time_column="none")
    latest = opened(FLED, weight_column="refugees", time_column="none", **asked.value.answers[0])
    assert latest.graph().total_weight == 96


def test_a_publisher_s_direction_is_known_from_the_cells_or_asked(opened):
    def gas(code, name="data.csv", **options):
        return opened(EUROSTAT.format(end="partner", code=code, unit="MIO_M3"), name, **options)

    assert "60 million m³ from Germany to Norway" in gas("NRG_TI_GAS").notes[0]
    assert "from Norway to Germany" in gas("MIGR_EMI3NXT").notes[0]
    assert "from Norway to Germany" in gas("NRG_TE_GAS", reverse=True).notes[0]
    for code, name in ("NRG_TE_GAS", "imports.csv"), ("NEW_TABLE", "migr_imm.csv"):
        with pytest.raises(Unsettled, match="which way"):
            gas(code, name)
    for code, stocks in ("MIGR_POP1CTZ", True), ("MIGR_IMM1CTZ", False):
        people = opened(EUROSTAT.format(end="citizen", code=code, unit="PER"))
        assert (Facets(people).words.stocks, Facets(people).words.unit) == (stocks, "people")


@pytest.mark.parametrize(
    "text",
    [
        "Land;Einwohner|France;67571107|Spain;47000000|Italy;59000000",
        "pays,régime,score|France,république,8.1|Spain,monarchie,7.9|Italy,république,7.7",
        "country,2019,2020,2021|France,5,6,7|Spain,4,4,5|Italy,3,2,1",
        "country,code,2019,2020|France,FRA,5,6|Spain,ESP,4,4|Italy,ITA,3,2",
        "state,people,area,growth|Ohio,11800000,116,0.2|Utah,3300000,219,1.7|Iowa,3200000,145,0.4",
        "fips,income|39035,52000|17031,68000|06075,120000",
    ],
)
def test_facts_about_places_are_no_ties(refused, text):
    assert "and no ties: give it with --traits" in refused(lines(text))


def test_ordinary_gaps_and_lists(opened, edges):
    data = opened(lines("von,nach|A,B|A,|,C|B,C"))
    assert edges(data) == {("A", "B"): 1, ("B", "C"): 1}
    assert any("2 rows with only one end" in note for note in data.notes)
    wars = opened(lines("side_a,side_b|Reds / Blues,Greens|Reds,Blues|Korea / Japan,Greens"))
    assert wars.graph().edges == 5
    named = opened(
        lines('from,to|"Korea, Republic of",Japan|"Paris, Texas","Smith, Jo"|Japan,Texas')
    )
    assert named.graph().nodes == 5


ENDS = [("origin", "destination"), ("Herkunft", "Ziel"), ("de", "vers"), ("from", "to")]
PLACES = ["Peru", "Chile", "Cuba", "Japan", "Kenya", "Spain", "Ghana"]


@pytest.mark.parametrize("seed", range(60))
def test_renamed_reordered_and_added_columns_give_the_same_graph_or_a_question(seed, edges):
    random = np.random.default_rng(seed)
    ties = [(a, b) for a in PLACES for b in PLACES if a != b and random.random() < 0.5]
    truth, count = {tie: float(random.integers(1, 999)) for tie in ties}, len(ties)
    source, target = ENDS[random.integers(len(ENDS))]
    table = {source: [a for a, _ in ties], target: [b for _, b in ties]}
    table[random.choice(["count", "Anzahl", "nombre", "määrä"])] = list(truth.values())
    extras = [
        range(1, count + 1),
        ["x"] * count,
        random.choice(["ja", "nej"], count),
        random.choice([*"pqrst"], count),
        random.integers(0, 5000, count),
        random.random(count),
        [f"note {n}" for n in random.permutation(count)],
        [len(a) * 1000 for a, _ in ties],
    ]
    for at in random.choice(len(extras), random.integers(4), replace=False):
        table["".join(random.choice([*"klmnöå"], 6))] = extras[at]
    frame = pd.DataFrame(table)
    try:
        data = load(frame[random.permutation(frame.columns)])
    except InputError as error:
        assert isinstance(error, Unsettled)
        assert error.answers
    else:
        assert edges(data) == truth
