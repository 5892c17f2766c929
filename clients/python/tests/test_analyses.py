import pickle
import warnings

import numpy as np
import pandas as pd
import pytest

import jabcluster

pytestmark = pytest.mark.filterwarnings("ignore::jabcluster.JabWarning")

QUICK = {"replicates": 1000, "jab": "off"}


def read(root, name, **options):
    return pd.read_csv(root / "data" / name, float_precision="round_trip", **options)


def numbers(result):
    return {name: value for name, value in result.to_dict().items() if name != "execution"}


def test_each_kind_gives_the_commands_json(root, command):
    nile = read(root, "nile.csv", index_col=0)
    returns = read(root, "returns.csv")[["dax", "ftse"]]
    forecasts = read(root, "forecasts.csv", index_col="year")

    assert numbers(jabcluster.run(nile["flow"], "trend", null=0, replicates=2e3, jab="off")) == command(
        "run", "data/nile.csv", "--statistic", "trend", "--null", "0", "--replicates", "2000", "--jab", "off"
    )
    assert numbers(jabcluster.variance(nile, method="influence", lag_weights=np.array([1, 0.5]))) == command(
        "variance", "data/nile.csv", "--method", "influence", "--lag-weights", "1,0.5"
    )
    assert numbers(jabcluster.block_length(nile)) == command("block-length", "data/nile.csv")
    assert numbers(jabcluster.run(returns, "sharpe", each=True)) == command(
        "run", "data/returns.csv", "--each", "--statistic", "sharpe"
    )
    assert numbers(jabcluster.compare(forecasts, actual="sunspots", replicates=500)) == command(
        "compare", "data/forecasts.csv", "--actual", "sunspots", "--replicates", "500"
    )


def test_every_container_arrives_without_losing_a_digit():
    values = np.random.default_rng(1).standard_normal(40) / 3
    strided = np.column_stack([values, values])[:, 0]
    for data in (list(values), tuple(values), strided, pd.Series(values, dtype="Float64"), {"x": values}, values.astype(">f8")):
        assert jabcluster.run(data, **QUICK).input == [{"column": "x", "rows": 40, "first": values[0], "last": values[-1]}]


@pytest.mark.parametrize(
    "index", [pd.date_range("2020-01-01", periods=40, freq="2D", tz="Asia/Tokyo"), pd.period_range("2020-01-01", periods=80)[::2]]
)
def test_an_index_gives_the_time(index):
    rising = pd.Series(np.arange(40.0) + np.tile([0.1, -0.1, -0.1, 0.1], 10), index=index)

    result = jabcluster.run(rising, "trend", **QUICK)

    assert result.estimates[0]["value"] == pytest.approx({"per day": 0.5, "per year": 0.5 * 365.25}[result.unit], rel=1e-3)
    with pytest.warns(jabcluster.JabWarning, match="not in the order"):
        jabcluster.run(rising[::-1], **QUICK)


def test_labels_part_the_rows_and_a_bad_series_stops_no_other():
    values = np.random.default_rng(2).standard_normal(60)
    table = pd.DataFrame({"shop": ["a", "b", "c"] * 20, "sales": values})
    assert jabcluster.run(table, chain="shop", **QUICK).chains == 3

    table.loc[[0, 31], "sales"] = np.nan
    frame = jabcluster.run(table, by="shop").to_frame().set_index("series")

    assert frame.loc["a", "estimate"] == pytest.approx(values[3::3].mean())
    assert "gap in row 11" in frame.loc["b", "error"]
    assert frame.loc["c", "n"] == 20


@pytest.mark.parametrize(
    "data, options, words",
    [
        ([1, 2, None, 4], {}, "row 3"),
        (np.ma.masked_array([1, 2, 3, 4], [0, 0, 1, 0]), {}, "row 3"),
        (["1", "2"], {}, "other than numbers"),
        ([], {}, "0 rows"),
        (range(20), {"block_length": 15}, "^block_length must be from 1 to 10"),
        (range(20), {"max_replicates": 5000}, "^max_replicates limits precision"),
        (range(20), {"delete_constant": "big"}, "delete_constant"),
        (range(20), {"level": float("nan")}, "NaN"),
        (range(20), {"threads": "two"}, "threads"),
        (range(20), {"cluster": "nowhere"}, "^cluster needs a URL"),
        (range(20), {"each": True, "precision": 0.1}, "for one series"),
        (range(20), {"chain": [1, 2]}, "one label for each row"),
        ({"a": [1, 2, 3], "b": [1, 2]}, {"statistic": "ratio"}, "equally long"),
    ],
)
def test_bad_input_is_a_value_error_in_pythons_words(data, options, words):
    with pytest.raises(ValueError, match=words):
        jabcluster.run(data, **options)


def test_a_warning_points_at_the_callers_line_and_names_pythons_arguments():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        jabcluster.run(np.tile([5.0, 1, 2, 9], 30) + np.random.default_rng(3).standard_normal(120), **QUICK)

    seasonal = next(warning for warning in caught if warning.message.code == "seasonal")
    assert seasonal.filename == __file__
    assert "part them with chain" in str(seasonal.message)


def test_a_result_prints_shows_as_html_and_survives_pickling(tmp_path):
    result = jabcluster.run({"<b>$x$": np.random.default_rng(4).standard_normal(50)}, report=tmp_path / "r.html", **QUICK)

    copy = pickle.loads(pickle.dumps(result))
    assert "95% calibrated" in repr(copy)
    assert "&lt;b&gt;<span>$</span>" in copy._repr_html_()
    assert copy.to_frame().loc[0, "lower"] == result.estimates[0]["calibrated"]["lower"]
    assert "<svg" in (tmp_path / "r.html").read_text()
