# Simulation studies, in which an R function may be a generator or a procedure.

jab_campaign <- function(study = list(), ..., programs = NULL, plugins = NULL, threads = NULL, cluster = NULL,
                         label = NULL, report = NULL, progress = interactive()) {
  functions <- new.env()
  if (is.list(study)) {
    request <- spelt(c(study, list(...)), functions)
  } else if (...length() > 0) {
    fail("A campaign's file cannot go with further keys. Change the file.", "conflicting-options")
  } else {
    request <- paste(readLines(study, warn = FALSE, encoding = "UTF-8"), collapse = "\n")
  }

  sources <- eapply(functions, function(own) paste(deparse(own), collapse = "\n"))
  job <- c(
    running(plugins, threads, cluster, label, report),
    list(request = request, functions = sources, programs = as.list(programs))
  )

  # Each call sets its own seed, which must not decide what the user draws afterwards.
  if (exists(".Random.seed", globalenv())) {
    stream <- get(".Random.seed", globalenv())
    on.exit(assign(".Random.seed", stream, globalenv()))
  } else {
    on.exit(rm(list = intersect(".Random.seed", names(globalenv())), envir = globalenv()))
  }
  result_of(call_engine(job, progress, function(call) answer(functions[[call$name]], call$input)))
}

camel_case <- function(names) gsub("_([a-z])", "\\U\\1", names, perl = TRUE)

# The campaign with its keys in camel case, and with names in place of its functions.
spelt <- function(part, functions) {
  if (is.function(part)) {
    name <- paste0("function-", length(functions) + 1)
    known <- Filter(function(own) identical(own, part), as.list(functions))
    if (length(known) > 0) name <- names(known)[1]
    functions[[name]] <- part
    return(name)
  }
  if (!is.list(part)) {
    return(part)
  }
  if (length(part) == 0) {
    return(structure(list(), names = character()))
  }
  if (is.null(names(part))) {
    return(lapply(part, spelt, functions))
  }

  # What these keys hold is the user's own, and keeps its spelling.
  own <- c("parameters", "at", if (any(c("generator", "procedure") %in% names(part))) "grid")
  are_ours <- !names(part) %in% own
  part[are_ours] <- lapply(part[are_ours], spelt, functions)
  names(part) <- camel_case(names(part))
  if ("procedure" %in% names(part)) part$kind <- "procedure"
  part
}

# An error fails that run only.
answer <- function(own, input) {
  parameters <- lapply(input$parameters, simplified)
  set.seed(input$seed)
  reply <- tryCatch(
    if (is.null(input$columns)) {
      made <- columns_of(do.call(own, c(list(input$n), parameters)))
      list(columns = lapply(series_of(made, is_table = FALSE, wanted = NULL), I))
    } else {
      columns <- lapply(input$columns, function(values) as.double(unlist(values)))
      found <- lapply(as.list(do.call(own, c(list(list2DF(columns)), parameters))), function(value) as.double(value))
      usual <- names(found) %in% c("standard_error", "p_value")
      names(found)[usual] <- camel_case(names(found)[usual])
      found
    },
    error = function(problem) list(error = conditionMessage(problem))
  )
  to_json(reply)
}

# A JSON array of numbers or words is a vector.
simplified <- function(value) {
  is_vector <- is.list(value) && is.null(names(value)) && !any(vapply(value, is.list, logical(1)))
  if (is_vector) unlist(value) else value
}
