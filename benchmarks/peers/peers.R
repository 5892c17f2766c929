# Usage: Rscript peers.R FILE TASK REPLICATES. Prints replicates a second, with moving blocks of 8.
arguments <- commandArgs(trailingOnly = TRUE)
x <- read.csv(arguments[1])[[1]]
task <- arguments[2]
replicates <- as.integer(arguments[3])
suppressMessages(library(if (task == "tseries") "tseries" else "boot", character.only = TRUE))
set.seed(1)
pdf(NULL)

blocks <- function(series, statistic) tsboot(series, statistic, R = replicates, l = 8, sim = "fixed", endcorr = FALSE)
seconds <- system.time(switch(task,
  tseries = tsbootstrap(x, nb = replicates, statistic = mean, b = 8, type = "block"),
  jack = jack.after.boot(boot(x, function(series, rows) mean(series[rows]), R = replicates)),
  mean = blocks(x, mean),
  variance = blocks(x, var),
  median = blocks(x, median),
  correlation = blocks(cbind(x, rev(x)), function(pair) cor(pair[, 1], pair[, 2])),
  "ar:2" = blocks(embed(x, 3), function(lags) .lm.fit(cbind(lags[, -1], 1), lags[, 1])$coefficients)
))[["elapsed"]]
cat(replicates / seconds, "\n")
