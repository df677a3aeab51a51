"""The claims about a seed in words: a headline on its own ties, and one line on its pair."""

from twosides.algorithms import Pair
from twosides.algorithms._seam import GraphTies, Rows, joined

from .._model.partners import partners
from .._model.question import Question
from . import claims, story
from .claims import NAMED, Leaders, Own
from .story import about

_HEADLINE, _LINE = 100, 130  # letters, beyond which each names fewer places


def headline(question: Question, pair: Pair | None) -> str:
    own, telling = partners(question, pair), _Telling(question)
    text = telling.headline(claims.own(own))
    return text if len(text) <= _HEADLINE else telling.headline(claims.briefest(own))


def meaning(question: Question, pair: Pair) -> str:
    """The line below the headline."""
    part, telling = claims.part(pair, partners(question, pair)), _Telling(question)
    text = telling.of_pair(pair, part, NAMED)
    text = text if len(text) <= _LINE else telling.of_pair(pair, part, 2)
    if len(part.rivals):
        verb = "clashed with" if question.facets.words.kind == "conflict" else "has ties to"
        text += f" It also {verb} {telling.some(part.rivals, NAMED)} on its own side."
    return text


class _Telling:
    def __init__(self, question: Question) -> None:
        self._question, self._graph = question, question.graph()
        self._words = question.facets.words
        self._weighting = question.weighting or question.dataset.weightings[0]
        name = story.named(question, question.seed)
        self._seed = f"{name}," if "," in name else name  # Harlan, Kentucky, takes two commas

    def headline(self, own: Own) -> str:
        lead = own.main or own.back
        assert lead is not None
        if not self._graph.directed:
            verb = "clashed" if self._words.kind == "conflict" else "is tied"
            whom = self._whom("with" if self._words.kind == "conflict" else "to", lead)
            return f"{self._seed} {verb}{whom.removeprefix(',')}"
        ways = [(own.receives, own.main), (not own.receives, own.back)]
        (receives, lead), *back = [(way, leaders) for way, leaders in ways if leaders]
        if self._weighting == "relative":
            whom = self._whom("from" if receives else "towards", lead).removeprefix(",")
            return f"Flows lean {'towards' if receives else 'from'} {self._seed}{whom}"
        if self._weighting == "net":
            return self._net(own, receives, lead, back[0][1] if back else None)
        return "; ".join(
            [self._gross(self._seed, receives, lead), *(self._gross("it", *one) for one in back)]
        )

    def _gross(self, seed: str, receives: bool, lead: Leaders) -> str:
        words, first = self._words, seed != "it"
        weight = lead.amount if words.partial else lead.total  # a partial total is not the place's
        amount = self._amount(weight) if first else about(weight)
        word = "from" if receives else "in" if words.stocks else "to"
        whom = f" {word} {self._names(lead.rows)}" if words.partial else self._whom(word, lead)
        if words.stocks and not receives:
            return f"{seed} had {amount} living{' elsewhere' if whom[0] == ',' else ''}{whom}"
        if words.kind == "flight" and not receives:
            return f"{amount} fled {seed.rstrip(',') if whom[0] == ',' else seed}{whom}"
        return f"{seed} {('sent', 'held' if words.stocks else 'received')[receives]} {amount}{whom}"

    def _net(self, own: Own, receives: bool, lead: Leaders, back: Leaders | None) -> str:
        def moved(gains: bool, amount: str, leaders: Leaders) -> str:
            verb, word = ("gained", "from") if gains else ("lost", "to")
            return f"{verb} {amount} {word} {self._names(leaders.rows)}"

        balance, gains = abs(own.balance), own.receives == (own.balance > 0)
        but = f", but {moved(not receives, about(back.amount), back)}" if back else ""
        if self._words.partial or (gains == receives and balance >= lead.total and not lead.others):
            return f"{self._seed} {moved(receives, self._amount(lead.amount, 'net'), lead)}{but}"
        if balance < 1e-9 * lead.total:
            told = moved(receives, self._amount(lead.amount, "net"), lead)
            return f"{self._seed} broke even in all, but {told}"
        whole = f"{self._seed} {'gained' if gains else 'lost'} {self._amount(balance, 'net')}"
        if gains != receives or not lead.ahead:
            link = "and" if gains == receives else "but"
            return f"{whole} in all, {link} {moved(receives, about(lead.amount), lead)}"
        return f"{whole}, above all {'from' if gains else 'to'} {self._names(lead.rows)}{but}"

    def _whom(self, word: str, lead: Leaders) -> str:
        if lead.others and lead.ahead:
            how = "mostly" if lead.amount > lead.total / 2 else "above all"
            return f", {how} {word} {self._names(lead.rows)}"
        kind = self._words.places if lead.others > 1 else self._words.place
        rest = [f"{lead.others:,} other {kind}"] if lead.others else []
        return f" {word} {self._names(lead.rows, *rest)}"

    def _amount(self, weight: float, net: str = "") -> str:
        unit = self._words.unit
        if unit == "weight":
            parts = "a", net, "stock" if self._words.stocks else "flow", "of", about(weight)
        else:
            one = "person" if (weight, unit) == (1, "people") else unit
            parts = net and "a", net, about(weight), one, ""
        return " ".join(filter(None, parts))

    def of_pair(self, pair: Pair, part: claims.Part, most: int) -> str:
        left, right = (self.some(core, most) for core in part.cores)
        if self._graph.directed:
            core = f"runs from {left} to {right}"
        elif self._words.kind == "conflict":
            shared = claims.share_foes(pair, _first(part.cores[0], most))
            core = f"sets {left}{', who share foes,' if shared else ''} against {right}"
        else:
            core = f"ties {left} to {right}"
        return {
            "core": f"It is in its pair’s core, which {core}.",
            "fringe": f"It is on the fringe of a pair whose core {core}.",
            None: f"It is not in this pair, whose core {core}.",
        }[part.role]

    def some(self, rows: Rows, most: int) -> str:
        rest = len(rows) - len(first := _first(rows, most))
        return self._names(first, *([f"{rest:,} more"] if rest else []))

    def _names(self, rows: Rows, *rest: str) -> str:
        ties = GraphTies(self._graph)
        names = [story.in_a_list(self._question, ties.name(row)) for row in rows.tolist()]
        return joined([*names, *rest])


def _first(rows: Rows, most: int) -> Rows:
    """A last name is hardly longer than "1 more"."""
    return rows[: most + (len(rows) == most + 1)]
