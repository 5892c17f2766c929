# Turns vectors, time series, matrices and data frames into a file of raw doubles.

seconds_in_day <- 86400

is_number <- function(values) is.numeric(values) || is.logical(values)

# Each column by its name. One without a name is x, and those of a matrix are x1, x2 and so on.
columns_of <- function(data) {
  if (is.matrix(data)) {
    columns <- lapply(seq_len(ncol(data)), function(column) as.vector(data[, column]))
    names(columns) <- colnames(data)
  } else if (is.list(data)) {
    columns <- as.list(data)
  } else {
    columns <- list(x = data)
  }
  if (is.null(names(columns))) names(columns) <- paste0("x", seq_along(columns))
  if (anyDuplicated(names(columns)) > 0) {
    fail("Two columns of data have the same name. Rename one.", "unsuitable-data")
  }
  columns
}

# The times of a ts, or a data frame's one column of dates.
times_of <- function(data, columns) {
  if (stats::is.ts(data)) {
    return(list(name = "time", values = as.vector(stats::time(data)), is_date = FALSE))
  }
  dated <- Filter(function(values) inherits(values, c("Date", "POSIXt")), columns)
  if (length(dated) != 1) {
    return(NULL)
  }
  moments <- dated[[1]]
  days <- if (inherits(moments, "Date")) as.numeric(moments) else as.numeric(as.POSIXct(moments)) / seconds_in_day
  list(name = names(dated), values = days, is_date = TRUE)
}

# The rows of each label, in the order in which the labels first appear.
groups_of <- function(labels, written) {
  if (any(lengths(written) != length(labels)) || anyNA(labels)) {
    fail("chain or by needs one label for each row of data, and none may be NA.", "unsuitable-data")
  }
  labels <- as.character(labels)
  split(seq_along(labels), factor(labels, levels = unique(labels)))
}

# A data frame's words and dates are no series, unless they are asked for by name.
series_of <- function(columns, is_table, wanted) {
  are_numbers <- vapply(columns, function(values) is_number(values) && NCOL(values) == 1, logical(1))
  unfit <- names(columns)[!are_numbers & (!is_table | names(columns) %in% wanted)]
  if (length(unfit) > 0) {
    fail(sprintf("Column '%s' of data holds something other than numbers.", unfit[1]), "unsuitable-data")
  }
  if (!any(are_numbers)) fail("data has no column of numbers.", "unsuitable-data")
  lapply(columns[are_numbers], as.double)
}

sizes_of <- function(parts) unname(Map(function(name, part) list(name = name, rows = length(part)), names(parts), parts))

# Writes the columns, and returns what the engine must know of them.
write_data <- function(data, path, wanted, chain, by) {
  if (!is.null(chain) && !is.null(by)) fail("chain and by cannot go together.", "conflicting-options", "by")
  columns <- columns_of(data)
  times <- times_of(data, columns)
  labels <- if (is.null(by)) chain else by
  if (is.character(labels) && length(labels) == 1) {
    if (!labels %in% names(columns)) fail(sprintf("data has no column '%s'.", labels), "unknown-name")
    name <- labels
    labels <- columns[[name]]
    columns[[name]] <- NULL
  }

  series <- series_of(columns, is.data.frame(data), wanted)
  written <- c(series, if (!is.null(times)) list(times$values))
  groups <- if (is.null(labels)) list() else groups_of(labels, written)
  if (length(groups) > 0) written <- lapply(written, `[`, unlist(groups, use.names = FALSE))
  output <- file(path, "wb")
  on.exit(close(output))
  for (values in written) writeBin(values, output)
  list(
    file = path, columns = sizes_of(series), time = times$name, isDate = isTRUE(times$is_date),
    groups = sizes_of(groups), areSeries = !is.null(by)
  )
}
