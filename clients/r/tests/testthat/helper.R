need_jab <- function() {
  if (Sys.getenv("CI") != "true") testthat::skip_if_not(jabcluster::jab_available(), "The jab program is not installed.")
}

# What the command answers on these columns, without what may differ between two runs.
command <- function(kind, columns, ...) {
  path <- tempfile(fileext = ".csv")
  utils::write.csv(lapply(columns, function(values) sprintf("%.17g", values)), path, row.names = FALSE, quote = FALSE)
  printed <- processx::run(jabcluster:::jab_executable(), c(kind, path, ..., "--json"))$stdout
  numbers(jsonlite::parse_json(printed))
}

numbers <- function(result) unclass(result)[setdiff(names(result), "execution")]

quietly <- function(job) suppressWarnings(job, classes = "jab_warning")

# All that a process has written by the time that it writes these words.
wait_for <- function(words, read) {
  written <- ""
  for (attempt in 1:600) {
    written <- paste0(written, read())
    if (grepl(words, written, fixed = TRUE)) {
      return(written)
    }
    Sys.sleep(0.1)
  }
  stop("The process never wrote '", words, "'.")
}
