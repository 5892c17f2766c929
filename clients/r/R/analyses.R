# The analyses of one data set. Each passes its arguments on unchanged.

jab_run <- function(data, statistic = "mean", ..., each = FALSE, by = NULL) {
  analyse(if (each || !is.null(by)) "each" else "run", data, statistic = statistic, ..., by = by)
}

jab_compare <- function(data, statistic = "mean", ...) analyse("compare", data, statistic = statistic, ...)

jab_variance <- function(data, statistic = "mean", ...) analyse("variance", data, statistic = statistic, ...)

jab_block_length <- function(data, statistic = "mean", ...) analyse("block-length", data, statistic = statistic, ...)

# These say where and how a job runs, and are no part of its request.
running <- function(plugins = NULL, threads = NULL, cluster = NULL, label = NULL, report = NULL) {
  list(
    plugins = as.list(path.expand(as.character(plugins))), threads = threads, cluster = cluster, label = label,
    report = path.expand(as.character(report))
  )
}

# The dots come first, so that no option is taken for the start of another's name.
analyse <- function(...) {
  given <- list(...)
  kind <- given[[1]]
  options <- Filter(Negate(is.null), given[-(1:2)])
  if (!all(nzchar(names(options))) || anyDuplicated(names(options)) > 0) {
    fail("Every argument after statistic needs a name of its own, such as level = 0.9.", "malformed")
  }

  are_running <- names(options) %in% names(formals(running))
  request <- options[!are_running & !names(options) %in% c("chain", "by", "progress")]
  repeated <- c("column", "interval", "weights", "lag_weights", if (kind != "block-length") "target")
  are_lists <- names(request) %in% repeated
  request[are_lists] <- lapply(request[are_lists], function(values) as.list(unname(values)))

  path <- tempfile("jab-")
  on.exit(unlink(path))
  layout <- write_data(given[[2]], path, unlist(request[["column"]]), options[["chain"]], options[["by"]])
  job <- c(do.call(running, options[are_running]), list(request = c(list(kind = kind), request), data = layout))
  progress <- if (is.null(options[["progress"]])) interactive() else options[["progress"]]
  result_of(call_engine(job, progress))
}
