# A result is the list of its JSON. How it prints comes from the engine too.

result_of <- function(answer) {
  for (caution in answer$cautions) {
    warning(warningCondition(caution$message, code = caution$code, class = "jab_warning"))
  }
  structure(answer$result, class = "jab_result", text = answer$text, explained = answer$explained, frame = answer$frame)
}

print.jab_result <- function(x, ...) {
  cat(attr(x, "text"))
  invisible(x)
}

summary.jab_result <- function(object, ...) {
  structure(list(text = attr(object, "explained"), table = as.data.frame(object)), class = "jab_summary")
}

print.jab_summary <- function(x, ...) {
  cat(x$text)
  invisible(x)
}

as.data.frame.jab_result <- function(x, ...) {
  frame <- attr(x, "frame")
  column_at <- function(place) unlist(lapply(frame$rows, function(row) if (is.null(row[[place]])) NA else row[[place]]))
  columns <- lapply(seq_along(frame$columns), column_at)
  names(columns) <- unlist(frame$columns)
  list2DF(columns)
}

confint.jab_result <- function(object, parm, level = NULL, ...) {
  table <- as.data.frame(object)
  if (!"lower" %in% names(table)) {
    fail(sprintf("A result of the kind '%s' has no interval. jab_run gives one.", object$kind), "not-defined")
  }
  if (object$kind == "compare") {
    table <- table[table$name != object$benchmark, ]
    table$level <- object$level
  }
  found <- stats::na.omit(table$level)[1]
  if (!is.null(level) && !isTRUE(all.equal(level, found))) {
    fail(sprintf("This result was calibrated at %g. Run it again with level = %g.", found, level), option = "level")
  }

  # An end that is absent from an answer is open.
  has_answer <- !is.na(table$level)
  ends <- cbind(
    ifelse(is.na(table$lower) & has_answer, -Inf, table$lower),
    ifelse(is.na(table$upper) & has_answer, Inf, table$upper)
  )
  names <- if (anyDuplicated(table[[1]]) > 0) paste(table[[1]], table$statistic) else table[[1]]
  dimnames(ends) <- list(names, c("lower", "upper"))
  if (missing(parm)) ends else ends[parm, , drop = FALSE]
}
