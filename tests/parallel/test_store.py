import json

import pytest

from pavcheck import Interrupted, PavcheckError
from pavcheck.parallel.store import JsonStore, run_stored


def squares(folder):
    return JsonStore(folder, "squares/1", lambda number: {"number": (number,)})


def square(number):
    return number * number


def run(function, numbers, store, **options):
    return list(run_stored(function, numbers, store, workers=1, **options))


def test_stored_results_come_first_and_are_not_run_again(tmp_path):
    store = squares(tmp_path / "new")
    assert run(square, [0, 3], store) == [(0, 0, False), (3, 9, False)]
    assert run(str, [2, 3, 0], store) == [(3, 9, True), (0, 0, True), (2, "2", False)]
    assert run(str, [0, 3], store, settled=bool) == [(3, 9, True), (0, "0", False)]
    assert (store.folder / ".gitignore").read_text() == "*\n"


def test_with_no_store_all_is_run():
    assert run(square, [2], None) == [(2, 4, False)]


def test_a_folder_with_other_files_is_not_hidden_from_git(tmp_path):
    (tmp_path / "thesis.tex").touch()
    run(square, [2], squares(tmp_path))
    assert not (tmp_path / ".gitignore").exists()


def test_a_failed_or_interrupted_task_is_not_stored(tmp_path):
    def half(number):
        raise Interrupted(number)

    store = squares(tmp_path)
    with pytest.raises(ZeroDivisionError):
        run(lambda number: 6 // number, [2, 0, 3], store)
    with pytest.raises(Interrupted) as stop:
        run(half, [2, 0, 3], store)
    assert stop.value.partial == [(0, 0)]
    assert [store.load(number) for number in (2, 0, 3)] == [3, None, None]


def test_a_cut_altered_or_misplaced_file_counts_as_absent(tmp_path):
    store = squares(tmp_path)
    run(square, range(5), store)
    store.path(1).write_text(store.path(1).read_text()[:-5])
    store.path(2).write_text(json.dumps(json.loads(store.path(2).read_text()) | {"result": 5}))
    store.path(3).write_text(store.path(4).read_text())
    assert sorted(run(square, range(5), store)) == [(n, n * n, n in (0, 4)) for n in range(5)]


def test_a_folder_that_cannot_be_written_is_refused_before_any_work(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(PavcheckError, match="cannot write"):
        run(pytest.fail, [1], squares(tmp_path / "file" / "below"))
