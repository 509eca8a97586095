import operator
import re
from fractions import Fraction

import pytest

from pavcheck import Election, PavcheckError, is_local_optimum, verify
from pavcheck.engine.starts import sequential as sequential_committee
from pavcheck.proving import (
    approved,
    approves,
    average,
    candidate,
    candidates,
    committee,
    gain,
    group,
    local_optimum,
    maximum,
    minimum,
    n,
    number,
    picks,
    prove,
    satisfies,
    score,
    sequential,
    share,
    size,
    total,
    utility,
    voters,
    write_certificate,
)

W, B = committee("W"), committee("B")
a, c = candidate("a", inside=W), candidate("c", outside=W)
level = number("l", 1, 3)
T = candidates("T", size=level)
G = group("G", among=approves(T))
STABLE = local_optimum(W)
DESERVING = voters(G) >= level * n / 3

TRUE = {
    "ejr+": (share(approves(c) & (approved(W) < level)) < level / 3, local_optimum(W, "n/k^2")),
    "ratio": (8 * score(W) >= 6 * score(B), STABLE),
    "cohesive groups": (average(approved(W), G) > level - 1, [STABLE, DESERVING]),
    "every swap": (gain(W, a, c) <= 0, STABLE),
    "strictly below a threshold": (gain(W, a, c) < n / 9, local_optimum(W, "n/k^2")),
    "a lower threshold": (local_optimum(W, "n/k"), local_optimum(W, "n/k^2")),
    "there are voters": (n > 0, ()),
    "shares add up": (share(approves(c)) + share(~approves(c)) == 1, ()),
    "scaled shares": (1 - 2 * share(approves(c)) <= 1, ()),
    "score is total utility": (total(utility(T)) == score(T), ()),
    "a mean of all": (average(approved(W)) <= 3, ()),
    "sums": (sum(score(x) for x in (a, W - a)) >= score(W), ()),
    "negation": (-score(W) <= 0, ()),
    "subsets": (score(T) <= score(W), T <= W),
    "proper subsets": (size(T) < 3, T < W),
    "proper supersets": (size(T) != 3, W > T),
    "equal sets": (score(B) == score(W), B == W),
    "either": ((score(W) >= score(B)) | (score(B) > score(W)), ()),
    "the first pick is best": (score(picks(W, 1)) >= score(c), sequential(W) & (n > 0)),
    "two local optima": (4 * score(B) >= 3 * score(W), [STABLE, local_optimum(B)]),
    "a failed axiom": (~STABLE, ~satisfies(W, "ejr")),
    "a group is no larger": (voters(G) <= voters(approves(T)), ()),
}
FALSE = {
    "a tie is not strict": (gain(W, a, c) < 0, STABLE),
    "the ratio is attained": (8 * score(W) > 6 * score(B), [STABLE, score(B) > 0]),
    "a hair past the ratio": (score(W) >= (Fraction(3, 4) + Fraction(1, 10**15)) * score(B), STABLE),
    "a whole seat more": (average(approved(W), G) >= level, [STABLE, DESERVING]),
    "one swap is not all": (STABLE, gain(W, a, c) <= 0),
    "a higher threshold": (STABLE, local_optimum(W, "n/k^2")),
    "the average of nobody": (average(approved(W), G) >= 0, ()),
    "a group need not be all": (voters(G) == voters(approves(T)), ()),
    "sets may overlap": (size(T | W) == 3 + level, ()),
    "both": ((n > 0) & (score(W) > 0), ()),
    "the second pick is not best": (score(picks(W, 2) - picks(W, 1)) >= score(c), sequential(W)),
}


@pytest.mark.parametrize("name", TRUE)
def test_true_statements_are_proved(name):
    outcome = prove(*TRUE[name], k=3)
    assert (outcome.verdict, outcome.evidence) == ("proved", "certificate")
    assert verify(outcome.certificate).verdict == "proved"


@pytest.mark.parametrize("name", FALSE)
def test_false_statements_are_refuted(name):
    outcome = prove(*FALSE[name], k=3)
    assert (outcome.verdict, outcome.evidence) == ("refuted", "witness")
    assert verify(outcome.witness) and verify(outcome.certificate).verdict == "refuted"
    assert outcome.witness.election.voters == outcome.facts["voters"]


def test_an_outsider_is_named_before_the_others_are_deleted():
    outcome = prove(STABLE, sequential(W), k=2)
    election = outcome.witness.election
    assert (election.voters, len(election.candidates), outcome.facts["fewest"]) == (4, 3, True)
    assert sequential_committee(election) == outcome.witness.start and "may rest on ties" in outcome.scope
    assert not is_local_optimum(election, outcome.witness.start)
    assert [said["kind"] for said in outcome.witness.shows] == ["sequential", "local-optimum"]


def test_it_matters_which_pick_a_blocking_pair_shares():
    blocking = []
    for place in range(1, 8):
        pair = (picks(W, place) - picks(W, place - 1)) | c
        if not prove(share(approved(pair) > approved(W)) < Fraction(2, 7), sequential(W), k=7, shrink=False):
            blocking.append(place)
    assert blocking == [1, 2]


def test_the_witness_starts_at_the_committee_of_the_assumptions():
    outcome = prove(score(B) <= score(W), STABLE, k=2)
    assert list(outcome.witness.start) == outcome.facts["sets"]["W"]
    assert outcome.witness.shows[-1]["other"] == outcome.facts["sets"]["B"]


def test_a_statement_needs_no_committee_and_no_outsider():
    assert prove(score(candidate("W")) <= n, k=1)
    alone = prove(score(W) > 0, k=2).witness.election
    assert alone == Election(["w1", "w2"], [set()], k=2)


def test_extremes():
    least = minimum(score(W) / score(B), STABLE, k=2)
    assert (least.facts["value"], least.facts["attained"], least.facts["voters"]) == (
        Fraction(4, 5),
        True,
        10,
    )
    assert maximum(score(B) / score(W), STABLE, k=2).facts["value"] == Fraction(5, 4)
    assert maximum(score(W) / n, k=3).facts["value"] == Fraction(11, 6)
    assert minimum(gain(W, a, c) / n, k=3).facts["value"] == -1
    assert minimum(score(W) / score(B), sequential(W), k=2).facts["value"] == Fraction(7, 8)


def test_an_extreme_that_no_election_attains():
    outcome = maximum(share(approves(c)), share(approves(c)) < Fraction(1, 3), k=1)
    assert (outcome.verdict, outcome.facts["value"], outcome.facts["attained"]) == (
        "proved",
        Fraction(1, 3),
        False,
    )
    election = outcome.witness.election
    reached = Fraction(sum(b.voters for b in election.ballots if "c1" in b.approves), election.voters)
    assert 0 < Fraction(1, 3) - reached <= Fraction(1, 1000)


def test_a_case_that_only_its_closure_allows_does_not_set_the_extreme():
    impossible = (score(W) < 0) | (score(W) >= n / 2)
    assert minimum(score(W) / n, impossible, k=1).facts["value"] == Fraction(1, 2)


def test_a_ratio_leaves_out_the_zero_denominator():
    assert minimum(average(approved(T), G), k=1).facts["value"] == 1


@pytest.mark.parametrize(
    "sign", [operator.lt, operator.le, operator.eq, operator.ne, operator.ge, operator.gt]
)
def test_every_comparison_with_the_average_of_nobody_is_false(sign):
    mean = average(approved(W), G)
    for other in (1, level):
        assert prove(voters(G) > 0, sign(mean, other), k=2) and prove(voters(G) > 0, sign(other, mean), k=2)


REFUSED = [
    (lambda: prove(score(c) <= score(candidate("c")), k=2), "two different ways"),
    (lambda: prove(score(c) <= score(candidate("c", inside=W)), k=2), "two different ways"),
    (lambda: prove(score(candidate("c", inside=c)) >= 0, k=2), "two different ways"),
    (lambda: local_optimum(W, n / 4), "write epsilon as text"),
    (lambda: ~W, "no complement"),
    (lambda: score(W) >= 3, "multiple of n"),
    (lambda: score(W) * score(B), "linear"),
    (lambda: share(approves(c)) * share(approves(a)), "linear"),
    (lambda: share(approves(c)) + score(W), "a share goes with"),
    (lambda: score(W) >= 0.75 * score(B), "already rounded"),
    (lambda: score(W) / score(B) >= 1, "multiply out"),
    (lambda: score(W) / score(B) + score(W), "multiply"),
    (lambda: n / level, "multiply out"),
    (lambda: 1 / n, "multiply out"),
    (lambda: c in W, "write c <= W"),
    (lambda: n / 0, "division by zero"),
    (lambda: 0 < score(W) < n, "no truth value"),
    (lambda: approved(W) < 2 & approves(c), "brackets"),
    (lambda: approves(c) & STABLE, "voters(...)"),
    (lambda: approved(W) <= score(W), "does not apply"),
    (lambda: voters(STABLE), "a predicate of one voter"),
    (lambda: voters(lambda ballot: True), "not an expression"),
    (lambda: size(G), "for a group, use voters"),
    (lambda: local_optimum(T), "a committee"),
    (lambda: local_optimum(W, "1/2"), "multiple of n"),
    (lambda: gain(W, c, a), "inside=W"),
    (lambda: committee("n"), "a name is"),
    (lambda: committee("T#1"), "a name is"),
    (lambda: candidates("T", range(1, 3)), "a pair"),
    (lambda: satisfies(W, "fjr"), "axiom must be"),
    (lambda: prove(approves(c), k=2), "voters(...)"),
    (lambda: prove(True, k=2), "must be a claim"),
    (lambda: prove(STABLE, k=0), "k must be"),
    (lambda: prove(STABLE, k=2, time=0), "time must be"),
    (lambda: prove(sequential(W), STABLE, k=2), "can only be assumed"),
    (lambda: prove(STABLE, ~sequential(W), k=2), "can only be assumed"),
    (lambda: prove(STABLE, [sequential(W), sequential(B)], k=2), "of one committee"),
    (lambda: prove(STABLE, satisfies(W, "ejr"), k=2), "not assumed to hold"),
    (lambda: prove(score(picks(W, 1)) >= 0, k=2), "needs sequential(W)"),
    (lambda: prove(score(candidate("W")) <= score(W), k=2), "two different ways"),
    (lambda: prove(n < 0, [STABLE, gain(W, a, c) > 0], k=2), "no election meets"),
    (lambda: prove(score(candidates("T", 3, inside=W)) < 0, k=2), "no election meets"),
    (lambda: prove(n < 0, n <= 0, k=2), "no election meets"),
    (lambda: prove(sum([n] * 3000) > 0, k=2), "nested too deeply"),
    (lambda: prove(STABLE, sequential(W), k=40), "at least 1.1e+12 coefficients"),
    (lambda: prove(score(candidates("T", 10**7)) >= 0, k=1), "past the limit"),
    (lambda: minimum(score(W), k=2), "divide a total by n"),
    (lambda: maximum(score(B) / score(W), k=2), "no bound"),
    (lambda: minimum(n / gain(W, a, c), k=2), "below 0"),
    (lambda: minimum(n / score(W), score(W) == 0, k=2), "denominator above 0"),
    (lambda: write_certificate(None, "nowhere.json"), "no certificate"),
]


@pytest.mark.parametrize(("attempt", "message"), REFUSED, ids=[message for _, message in REFUSED])
def test_what_has_no_sound_meaning_is_refused(attempt, message):
    with pytest.raises(PavcheckError, match=re.escape(message)):
        attempt()
