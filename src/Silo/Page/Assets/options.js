// What the form asks for each kind of job. An option's id is its name on the command line.
const analyses = ["run", "each", "compare", "variance", "block-length"];
const runs = ["run", "each"];

export const kindHelp = {
  run: "An estimate from one series, with an interval that allows for its dependence.",
  compare: "Each column is a forecast, a model's losses or a strategy's returns. See which beat a benchmark, and which may be the best.",
  each: "The same statistic for every column, or for every label of a long table. One bad series stops no other.",
  variance: "A standard error by the block jackknife or another classic method, without calibration.",
  "block-length": "How many rows a bootstrap's blocks should have for this series.",
  campaign: "A simulation study from its JSON file: how well do methods work on models whose truth is known?",
};

// `type` is how the text is read: whole, number, numbers, words, switch, flag or length; by default it stays text.
// `empty` says what an empty field means. An option with `reads` is about the file, and not part of the request.
export const options = [
  { place: "main", id: "actual", kinds: ["compare"], label: "Outcomes", columns: true, empty: "none", help: "If the columns are forecasts, what they forecast." },
  { place: "main", id: "benchmark", kinds: ["compare"], label: "Benchmark", columns: true, empty: "the first column", help: "What the others must beat." },
  { place: "main", id: "better", kinds: ["compare"], label: "Better is", choices: ["lower", "higher"], empty: "automatic", help: "Needed except for forecasts, Sharpe and Sortino." },
  { place: "main", id: "by", kinds: ["each"], reads: true, label: "Series named by", columns: true, empty: "one column for each", help: "For a long table, its column of labels." },
  { place: "main", id: "method", kinds: ["variance"], label: "Method", choices: ["influence", "subseries", "bootstrap", "truncated", "quantile-spread", "all"], empty: "jackknife", help: "“all” sets them side by side." },
  { place: "main", id: "selector", name: "method", kinds: ["block-length"], label: "Rule", choices: ["nppi", "hhj"], empty: "politis-white", help: "The other two are slower and noisier." },
  { place: "main", id: "transform", kinds: analyses, reads: true, label: "Analyse", choices: [["diff", "Differences"], ["log", "Logarithms"], ["log-return", "Log returns"]], empty: "The values", help: "Prices and other levels that drift need changes." },
  { place: "main", id: "null", kinds: runs, type: "number", label: "Test against", empty: "no test, or 0", help: "Gives a p-value for this value." },
  { place: "main", id: "horizon", kinds: runs, statistic: "drawdown", type: "whole", label: "Horizon", empty: "all rows, or 250", help: "The rows of each path." },
  { place: "main", id: "replicates", kinds: analyses, type: "whole", label: "Replicates", empty: "automatic, or 1e6", help: "More take longer and leave less noise." },

  { place: "design", id: "chain", kinds: analyses, reads: true, label: "Chain column", columns: true, empty: "one series", help: "It labels independent runs of one process." },
  { place: "design", id: "burn-in", kinds: analyses, type: "length", label: "Burn-in", empty: "none, auto, or 500", help: "Rows to drop while a simulation settles." },
  { place: "design", id: "period", kinds: analyses, type: "whole", label: "Period of seasons", empty: "none, or 12", help: "Takes out a repeating pattern." },
  { place: "design", id: "annualize", kinds: analyses, type: "number", label: "Annualize", empty: "no, or 252", help: "The rows in a year of returns." },

  { place: "method", id: "level", kinds: [...runs, "compare"], type: "number", label: "Confidence level", empty: "0.95" },
  { place: "method", id: "side", kinds: runs, label: "Side", choices: ["lower", "upper"], empty: "two-sided", help: "One bound only, and a one-sided test." },
  { place: "method", id: "calibrate", kinds: [...runs, "compare"], type: "switch", label: "Calibration", choices: ["off"], empty: "on", help: "Off gives the textbook method, which is too sure of itself." },
  { place: "method", id: "loss", kinds: ["compare"], label: "Forecast errors count", choices: ["absolute"], empty: "squared" },
  { place: "method", id: "confidence-set", kinds: ["compare"], type: "switch", label: "Confidence set", choices: ["on", "off"], empty: "automatic", help: "The columns that may be the best." },
  { place: "method", id: "interval", kinds: runs, type: "words", label: "Bootstrap intervals", empty: "studentized", help: "Or percentile, basic, normal, bca." },
  { place: "method", id: "block-length", kinds: [...runs, "compare", "variance"], type: "length", label: "Block length", empty: "politis-white", help: "A number of rows, nppi or hhj." },
  { place: "method", id: "scheme", kinds: analyses, label: "Scheme", choices: [], empty: "moving", help: "How rows are resampled." },
  { place: "method", id: "window", kinds: [...runs, "compare", "variance"], label: "Lag window", choices: ["rectangular", "bartlett"], empty: "parzen" },
  { place: "method", id: "guard", kinds: [...runs, "compare"], label: "Guard", choices: ["absolute"], empty: "relative", help: "Keeps a standard error from zero." },
  { place: "method", id: "aim", name: "target", kinds: ["block-length"], label: "To suit", empty: "variance", help: "For nppi and hhj: bias, cdf:1 or quantile:0.95." },
  { place: "method", id: "taper", kinds: ["variance"], label: "Taper", choices: ["split-cosine", "trapezoid"], empty: "none", help: "For the jackknife." },
  { place: "method", id: "weights", kinds: ["variance"], type: "numbers", label: "Deletion weights", empty: "even, or 0.5, 1, 0.5", help: "For the jackknife." },
  { place: "method", id: "lag-weights", kinds: ["variance"], type: "numbers", label: "Lag weights", empty: "the window's, or 1, 0.5", help: "For “influence”, from lag 0." },
  { place: "method", id: "overlap", kinds: ["variance"], type: "flag", label: "Overlapping subseries", choices: ["yes"], empty: "no" },
  { place: "method", id: "resample-size", kinds: ["variance"], type: "whole", label: "Rows in a resample", empty: "all" },
  { place: "method", id: "truncate", kinds: ["variance"], type: "number", label: "Clip replicates at", empty: "automatic", help: "For “truncated”." },
  { place: "method", id: "seed", kinds: analyses, type: "whole", label: "Seed", empty: "1", help: "The same seed gives the same numbers." },

  { place: "jab", id: "jab", kinds: runs, label: "JAB", choices: ["exact", "smoothed", "reuse", "coupled", "edgeworth", "off"], empty: "automatic" },
  { place: "jab", id: "target", kinds: runs, type: "words", label: "Answers to judge", empty: "automatic", help: "Such as variance, bias, cdf:1, quantile:0.95." },
  { place: "jab", id: "precision", kinds: ["run"], type: "number", label: "JAB precision", empty: "off, or 0.25", help: "Adds replicates until it is reached." },
  { place: "jab", id: "max-replicates", kinds: ["run"], type: "whole", label: "Most replicates", empty: "automatic, or 1e9", help: "Where that gives up." },
  { place: "jab", id: "delete", kinds: runs, type: "whole", label: "Blocks to delete", empty: "automatic" },
  { place: "jab", id: "delete-constant", kinds: runs, type: "number", label: "Deletion constant", empty: "0.5" },
  { place: "jab", id: "pseudo-values", kinds: ["run"], type: "flag", label: "Pseudo-values", choices: ["yes"], empty: "no", help: "They go into the CSV and the JSON." },
];
