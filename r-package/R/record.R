# A recording from its start to its file. docs/stored-format.md describes the file.
#
# The files record*.R use base R alone, since `pyhclust record` sources them into a bare Rscript.

#' Record an analysis, to check a Python port against it
#'
#' Between these two calls, each call of a clustering function that pyhclust covers is recorded,
#' with its arguments, its result and the state of the random number generator. Work as usual: an
#' error does not end the recording. No Python is started.
#'
#' Then `pyhclust check analysis.rds analysis.py` says whether a Python script gives the same
#' results, and `pyhclust port analysis.rds` writes the first draft of one. Neither needs R. The
#' file holds your data and your code, so share it as you would share those.
#'
#' Calls in other processes, such as those of `mclapply`, are not recorded.
#'
#' @param file The `.rds` file to write.
#' @param overwrite Whether to replace the file if it exists.
#' @return `stop_recording` returns `file`, invisibly.
#' @examples
#' start_recording()
#' tree <- hclust(dist(scale(USArrests)), "ward.D2")
#' groups <- cutree(tree, k = 4)
#' stop_recording(tempfile(fileext = ".rds"))
#' @export
start_recording <- function() {
  follow_console(new_recorder())
  invisible()
}

#' @rdname start_recording
#' @export
stop_recording <- function(file, overwrite = FALSE) {
  recorder <- getOption("pyhclust.recorder")
  if (is.null(recorder)) stop("Nothing is being recorded. Call start_recording() first.")
  if (file.exists(file) && !isTRUE(overwrite))
    stop(file, " exists already. Give another name, or overwrite = TRUE. The recording goes on.")
  if (file.access(dirname(file), 2) != 0)
    stop("Cannot write to the folder ", dirname(file), ". Give another. The recording goes on.")
  save_recording(recorder, file)
  for (undo in recorder$undoing) undo()
  invisible(file)
}

# A watched function finds the recorder in the options, so that a copy of it which outlives the
# recording, as in the result of clusGap, neither holds the recorder nor needs it.
new_recorder <- function() {
  if (!is.null(getOption("pyhclust.recorder")))
    stop("A recording is under way. Call stop_recording(file) first.", call. = FALSE)
  recorder <- new.env()
  for (table in c("statements", "calls", "seeds", "files", "notices", "values"))
    recorder[[table]] <- new_table()
  recorder$index <- new.env()    # the numbers of the values, by their checksum
  recorder$made_by <- new.env()  # the statement that last assigned each variable
  recorder$enter <- function(name, package, caller) {
    entered <- list(frame = parent.frame(), caller = caller, call = sys.call(-1), f = sys.function(-1))
    enter(recorder, name, package, entered)
  }
  recorder$leave <- function(result, frame) leave(recorder, result, frame)
  recorder$sourcing <- function(frame) safely(recorder, open_sourced(recorder, frame))
  at_the_end(recorder, function() options(pyhclust.recorder = NULL))
  open_statement(recorder)
  watch_everything(recorder)
  options(pyhclust.recorder = recorder)
  recorder
}

at_the_end <- function(recorder, undo) recorder$undoing <- c(undo, recorder$undoing)

save_recording <- function(recorder, file) {
  close_statement(recorder)
  loaded <- intersect(c(names(watched_functions), .packages()), loadedNamespaces())
  tables <- mget(c("statements", "calls", "seeds", "files", "notices", "values"), recorder)
  recording <- c(
    list(format = "pyhclust-recording", version = 1L, platform = R.version$platform,
         versions = c(R = format(getRversion()), vapply(loaded, version_of, ""))),
    lapply(tables, function(table) lapply(rows_of(table), plain)))
  # Version 2 writes every vector out in full, and compression would take 20 times as long.
  saveRDS(recording, file, version = 2, compress = FALSE)
}

version_of <- function(package) unname(getNamespaceVersion(package))

notice <- function(recorder, kind, text)
  add_row(recorder$notices, list(statement = recorder$statement$number, kind = kind, text = text))

# A fault of the recorder's own must not stop the user's call.
safely <- function(recorder, code)
  tryCatch(code, error = function(error) {
    notice(recorder, "fault", conditionMessage(error))
    NULL
  })

# A list that grows in constant time. Its rows are numbered from 1.
new_table <- function() list2env(list(size = 0L))

add_row <- function(table, row) {
  force(row)  # making it may add a row
  table$size <- table$size + 1L
  table[[as.character(table$size)]] <- row
  table$size
}

row_of <- function(table, number) table[[as.character(number)]]

change_row <- function(table, number, ...)
  table[[as.character(number)]][names(list(...))] <- list(...)

rows_of <- function(table) unname(mget(as.character(seq_len(table$size)), table))
