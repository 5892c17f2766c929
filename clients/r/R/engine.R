# The jab process behind every call. It starts with the first, and ends with this session.

protocol_version <- 1L

# Time for the engine to cancel a job on a cluster before it is killed.
milliseconds_to_stop <- 10000L

# A call takes the idle engine or starts one, so that a campaign's function may call this package too.
engines <- new.env()

jab_executable <- function() {
  named <- Sys.getenv("JAB_EXECUTABLE")
  unname(Sys.which(if (nzchar(named)) named else "jab"))
}

jab_available <- function() nzchar(jab_executable())

fail <- function(message, code = "invalid-input", option = NULL, class = "jab_input_error") {
  stop(errorCondition(message, code = code, option = option, class = unique(c(class, "jab_error"))))
}

take_engine <- function() {
  # An engine keeps the folder and the variables that it started with. A forked session must not use its parent's.
  setting <- c(getwd(), Sys.getenv(c("JAB_EXECUTABLE", "JAB_API_KEY", "PATH")))
  key <- as.character(Sys.getpid())
  idle <- engines[[key]]
  engines[[key]] <- NULL
  if (!is.null(idle)) {
    if (identical(idle$setting, setting) && idle$process$is_alive()) {
      return(idle)
    }
    stop_engine(idle)
  }
  if (!jab_available()) {
    fail("There is no jab program. Put it on the path, or set JAB_EXECUTABLE to its path.", "failed", class = "jab_error")
  }
  process <- processx::process$new(jab_executable(), "bridge", stdin = "|", stdout = "|", stderr = "", encoding = "UTF-8")
  list(process = process, setting = setting)
}

keep_engine <- function(engine) {
  key <- as.character(Sys.getpid())
  if (!is.null(engines[[key]])) stop_engine(engines[[key]])
  engines[[key]] <- engine
}

# The end of its input makes it cancel its job and end.
stop_engine <- function(engine) {
  close(engine$process$get_input_connection())
  engine$process$wait(milliseconds_to_stop)
  engine$process$kill()
}

# Seventeen digits bring every double back unchanged, and jsonlite writes fifteen at most.
in_full <- function(value) {
  if (is.list(value)) {
    value[] <- lapply(value, in_full)
    return(value)
  }
  if (!is.double(value)) {
    return(value)
  }
  written <- sprintf(ifelse(is.finite(value), "%.17g", "\"%g\""), as.vector(value))
  is_single <- length(value) == 1 && !inherits(value, "AsIs")
  structure(if (is_single) written else paste0("[", paste(written, collapse = ","), "]"), class = "json")
}

to_json <- function(value) {
  jsonlite::toJSON(in_full(value), auto_unbox = TRUE, null = "null", na = "string", json_verbatim = TRUE)
}

send_line <- function(process, line) {
  unsent <- charToRaw(paste0(enc2utf8(line), "\n"))
  while (length(unsent) > 0 && process$is_alive()) {
    unsent <- process$write_input(unsent)
  }
}

receive_message <- function(process) {
  repeat {
    line <- process$read_output_lines(n = 1)
    if (length(line) > 0) {
      return(jsonlite::parse_json(line))
    }
    if (!process$is_incomplete_output()) {
      fail("jab ended before it answered.", "failed", class = "jab_error")
    }
    process$poll_io(200L)
  }
}

exchange <- function(process, line, progress, answer_call) {
  is_showing <- FALSE
  width <- 40
  on.exit(if (is_showing) cat("\r", strrep(" ", width), "\r", sep = "", file = stderr()))
  send_line(process, line)
  repeat {
    reply <- receive_message(process)
    if (!is.null(reply$call)) {
      send_line(process, answer_call(reply$call))
    } else if (is.null(reply$progress)) {
      return(reply)
    } else if (progress) {
      is_showing <- TRUE
      text <- sprintf("%s: %.0f%%", reply$progress$phase, 100 * reply$progress$done / max(1, reply$progress$total))
      cat("\r", formatC(text, width = -width), sep = "", file = stderr())
    }
  }
}

call_engine <- function(job, progress, answer_call = NULL) {
  line <- to_json(c(list(version = protocol_version, language = "r"), Filter(length, job)))
  engine <- take_engine()

  # An interrupt leaves this function early, and the job must then stop.
  reply <- NULL
  on.exit(if (is.null(reply)) stop_engine(engine) else keep_engine(engine))
  reply <- exchange(engine$process, line, progress, answer_call)

  problem <- reply$error
  if (!is.null(problem)) {
    fail(problem$message, problem$code, problem$option, if (problem$isInput) "jab_input_error" else "jab_error")
  }
  reply$answer
}
