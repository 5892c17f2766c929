# A nonlinear autoregression, and the percentile interval of boot's tsboot for its mean.

generate <- function(n, parameters) {
  burn_in <- 100
  x <- rnorm(burn_in + n)
  for (t in 2:length(x)) {
    coefficient <- parameters$base + 0.4 * exp(-x[t - 1]^2)
    x[t] <- coefficient * x[t - 1] + x[t]
  }
  list(columns = list(x = x[-seq_len(burn_in)]))
}

analyse <- function(x, parameters) {
  means <- boot::tsboot(x, mean, R = parameters$replicates, l = ceiling(length(x)^(1 / 3)), sim = "fixed")$t
  ends <- quantile(means, c(0.025, 0.975), names = FALSE)
  list(estimate = mean(x), standardError = sd(means), lower = ends[1], upper = ends[2])
}

serve <- function() {
  input <- file("stdin", open = "r")
  while (length(line <- readLines(input, n = 1)) > 0) {
    call <- jsonlite::parse_json(line)
    set.seed(call$seed)
    answer <- if (is.null(call$columns)) {
      generate(call$n, call$parameters)
    } else {
      analyse(unlist(call$columns$x), call$parameters)
    }
    # jsonlite keeps only four decimals unless it is told otherwise.
    cat(jsonlite::toJSON(answer, auto_unbox = TRUE, digits = NA), "\n", sep = "")
    flush(stdout())
  }
}

if (sys.nframe() == 0) serve()
