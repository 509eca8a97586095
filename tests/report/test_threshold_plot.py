from pavcheck.report.atlas.threshold_plot import plot_threshold, threshold_points


def test_the_points_are_the_steps_of_each_family():
    assert {name: steps for name, _, steps in threshold_points(range(6, 7))} == {
        "staircase": 88,
        "conveyor": 84,
        "the paper's warm-up": 10,
        "leapfrog": 3,
    }


def test_the_plot_names_each_family_and_ceiling(tmp_path):
    plot_threshold(tmp_path / "steps.svg", range(4, 13, 8))
    drawing = (tmp_path / "steps.svg").read_text(encoding="utf-8")
    assert all(name in drawing for name in ("relay (best)", "conveyor (lexicographic)", "ceiling for best"))
