"""`pavcheck search ratio`."""

from pavcheck.cli import options, prove, saving


def command(
    k: options.RequiredSeats,
    of: prove.Of = "local",
    thiele: options.Thiele = None,
    epsilon: prove.Epsilon = "0+",
    output: saving.Output = None,
    certificate: prove.Certificate = None,
    time: prove.Time = None,
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    as_json: options.Json = False,
) -> None:
    """Find the least score of a local optimum over the best score.

    The value is exact, and holds for any number of voters and candidates. The certificate proves
    the bound, and the witness starts at a local optimum that attains it.

    \b
    Example:
      pavcheck search ratio -k 3 -o worst.json --certificate ratio.json
    """
    from pavcheck.proving import search_ratio

    prove.require_different(output, certificate)
    effort = {"time": time, "workers": workers, "scheduler": scheduler}
    outcome, interrupted = prove.ask(search_ratio, k, of=of, thiele=thiele, epsilon=epsilon, **effort)
    prove.report_extreme(outcome, interrupted, output, certificate, as_json)
