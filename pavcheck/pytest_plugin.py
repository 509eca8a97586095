"""`pytest --pav-report DIR`. Without that option, nothing else of pavcheck is imported and no hook runs."""

import pytest


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.getgroup("pavcheck").addoption(
        "--pav-report",
        metavar="DIR",
        help="Write each failing test's shrunk election into DIR, with one HTML report on them all.",
    )


def pytest_configure(config: pytest.Config) -> None:
    folder = config.getoption("--pav-report")
    if folder is not None:
        from pavcheck.report.claims.pytest_run import register

        register(config, folder)
