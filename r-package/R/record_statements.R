# Statements: the top-level expressions of a script, of a sourced file or of the console. They give
# each call its place, and each result the variable that got it.

# At the console, the code is known only when it has run.
open_statement <- function(recorder, code = NULL, file = "console", line = NULL, home = globalenv()) {
  recorder$open <- NULL
  recorder$statement <- list(number = recorder$statements$size + 1L, first_call = recorder$calls$size,
                             code = code, file = file, line = line, home = home, draws = FALSE)
}

close_statement <- function(recorder, error = NULL) {
  force(error)
  statement <- recorder$statement
  assigns <- unique(assigned_names(statement$code))
  if (is.null(error)) for (name in assigns) recorder$made_by[[name]] <- statement$number
  add_row(recorder$statements, list(
    file = statement$file, line = c(statement$line, recorder$console_line, 0L)[1],
    code = as_text(statement$code), assigns = assigns, draws = statement$draws, error = error,
    uses = names_reached(without_target(statement$code), statement$home)))
  safely(recorder, name_results(recorder, statement, assigns))
  open_statement(recorder)
}

is_assignment <- function(code)
  is.call(code) && is.name(code[[1]]) && as.character(code[[1]]) %in% c("<-", "=", "<<-")

without_target <- function(code) if (is_assignment(code) && is.name(code[[2]])) code[[3]] else code

assigned_names <- function(code) {
  if (!is.call(code) || identical(code[[1]], quote(`function`))) return(character())
  target <- if (is_assignment(code)) code[[2]]
  while (is.call(target)) target <- target[[2]]  # the x of names(x)[1] <- ...
  c(as.character(target), unlist(lapply(as.list(code)[-1], assigned_names)))
}

# The names in the code, and in those of the user's own functions that it names.
names_reached <- function(code, home) {
  found <- waiting <- unique(all.names(code))
  while (length(waiting)) {
    own <- Filter(is.function, mget(waiting, home, ifnotfound = list(NULL)))
    waiting <- setdiff(unlist(lapply(own, function(f) all.names(body(f)))), found)
    found <- c(found, waiting)
  }
  found
}

# A variable may hold a result itself, or in a list.
name_results <- function(recorder, statement, assigns) {
  calls <- statement$first_call + seq_len(recorder$calls$size - statement$first_call)
  if (!length(calls)) return()
  results <- vapply(calls, function(number) c(row_of(recorder$calls, number)$result, 0L)[1], 0L)
  for (name in rev(assigns)) {
    value <- statement$home[[name]]
    elements <- if (is.list(value) && !is.data.frame(value))
      unlist(lapply(unclass(value), known_number, recorder = recorder))
    for (number in calls[results %in% elements]) change_row(recorder$calls, number, list = name)
    holding <- calls[results %in% known_number(recorder, value)]
    if (!length(holding) && is.object(value)) holding <- calls[vapply(results, is_extended_by, NA, value, recorder)]
    if (length(holding)) change_row(recorder$calls, max(holding), variable = name)
  }
}

# As factoextra's hcut adds fields to the result of hclust.
is_extended_by <- function(number, value, recorder) {
  result <- row_of(recorder$values, number)
  is.list(result) && is.object(result) && is.list(value) && length(value) > length(result) &&
    identical(unclass(value)[names(result)], unclass(result)[names(result)])
}

# Which variable an argument came from, and which statement made that; or else its code.
source_of <- function(value, code, recorder) {
  if (is.null(value)) return()
  for (name in c(if (is.name(code)) as.character(code), if (length(value) > 1) names(recorder$made_by)))
    if (identical(get0(name, recorder$statement$home), value))
      return(list(variable = name, statement = recorder$made_by[[name]]))
  if (length(value) > 1) list(code = as_text(code))
}

# The frame of source() holds the file, its expressions and the number of the present one.
open_sourced <- function(recorder, frame) {
  if (!is.null(recorder$open)) return()
  if (!identical(recorder$sourced$frame, frame)) {
    is_file <- is.character(frame$ofile) && file.exists(frame$ofile)
    recorder$sourced <- list(frame = frame, file = if (is_file) basename(frame$ofile) else "source",
                             lines = if (is_file) first_lines(readLines(frame$ofile, warn = FALSE)))
  }
  close_statement(recorder)
  open_statement(recorder, frame$ei[[1]], recorder$sourced$file, recorder$sourced$lines[frame$i], frame$envir)
}

first_lines <- function(text)
  vapply(attr(parse(text = text, keep.source = TRUE), "srcref"), `[[`, 0L, 1)

# R tells a task callback of each expression that succeeds, and the option `error` of the others.
follow_console <- function(recorder) {
  recorder$console_line <- 0L
  finish <- function(code, error = NULL) {
    if (is.null(recorder$statement$code)) recorder$statement$code <- code
    close_statement(recorder, error)
    recorder$console_line <- recorder$console_line + 1L
  }
  failed <- function() {
    finish(if (sys.nframe() > 1) sys.call(1), trimws(sub("^Error[^:]*: *", "", geterrmessage())))
    eval(theirs, globalenv())
  }
  theirs <- NULL
  ours <- as.call(list(failed))
  # A script that has no such option must still end at its first error.
  take_errors <- function()
    if (!identical(getOption("error"), ours) && (interactive() || !is.null(getOption("error"))))
      theirs <<- options(error = ours)$error
  take_errors()
  addTaskCallback(name = "pyhclust", function(code, ...) {
    if (!identical(getOption("pyhclust.recorder"), recorder)) return(FALSE)
    finish(code)
    take_errors()
    TRUE
  })
  at_the_end(recorder, function() if (identical(getOption("error"), ours)) options(error = theirs))
  copies <- Filter(function(each) is.function(each) && length(watched_name(recorder, each)), as.list(globalenv()))
  for (name in names(copies)) notice(recorder, "copy", name)
}
