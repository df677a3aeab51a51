"""Ways to turn the flows in both directions between two places into the weight of an arc."""

from collections.abc import Callable

from scipy import sparse


def gross(flows: sparse.csr_array) -> sparse.csr_array:
    """Mᵢⱼ, as given."""
    return flows


def net(flows: sparse.csr_array) -> sparse.csr_array:
    """max(Mᵢⱼ − Mⱼᵢ, 0)."""
    balance = (flows - flows.T).tocsr()
    balance.data[balance.data < 0] = 0
    balance.eliminate_zeros()
    return balance


def relative(flows: sparse.csr_array) -> sparse.csr_array:
    """|Mᵢⱼ − Mⱼᵢ| / (Mᵢⱼ + Mⱼᵢ) in the direction of the larger flow: the paper's formula."""
    both_ways = (flows + flows.T).tocsr()
    both_ways.data = 1 / both_ways.data
    return net(flows).multiply(both_ways).tocsr()


WEIGHTINGS: dict[str, Callable[[sparse.csr_array], sparse.csr_array]] = {
    "gross": gross,
    "net": net,
    "relative": relative,
}
