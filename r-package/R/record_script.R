# Running a whole script or document under the recorder, for `pyhclust record`.

# `text` is the script's, in UTF-8. If it cannot start, it says why in the file `problem`.
record_file <- function(script, text, output, problem) {
  give_up <- function(error) {
    writeLines(in_utf8(conditionMessage(error)), problem, useBytes = TRUE)
    quit(status = 1)
  }
  is_document <- grepl("[.][rq]md$", script, ignore.case = TRUE)
  tryCatch(error = give_up, {
    if (!is_document) parse(text = text, srcfile = srcfilecopy(basename(script), text))
    else if (!requireNamespace("knitr", quietly = TRUE))
      stop('Knitting a document needs the R package knitr. In R, run install.packages("knitr").')
  })
  options(device = function(...) grDevices::pdf(NULL))  # or Rscript would write over Rplots.pdf
  recorder <- new_recorder()
  disarm(recorder, script)
  # The script may end with quit().
  reg.finalizer(recorder, function(recorder) save_recording(recorder, output), onexit = TRUE)
  if (is_document) tryCatch(knit(recorder, script, text), error = give_up)
  else run_code(recorder, text, basename(script), 0L, globalenv())
  invisible()
}

# As the console does, it prints each value, and goes on after an error.
run_code <- function(recorder, text, file, offset, home) {
  run <- function(code, line, action) {
    open_statement(recorder, code, file, offset + line, home)
    close_statement(recorder, tryCatch({ force(action); NULL }, error = conditionMessage))
  }
  lines <- tryCatch(first_lines(text), error = function(error) { run(NULL, 1L, stop(error)); NULL })
  expressions <- if (length(lines)) parse(text = text, keep.source = FALSE, encoding = "UTF-8")
  for (i in seq_along(lines)) run(expressions[[i]], lines[i], show_value(expressions[[i]], home))
}

show_value <- function(code, home) {
  # Scripts run their main() if sys.nframe() is 0, which it is not within the recorder.
  if ("sys.nframe" %in% all.names(code))
    code <- rewritten(code, function(call) if (identical(call, quote(sys.nframe()))) 0L else call)
  outcome <- withVisible(eval(code, home))
  if (outcome$visible) eval(quote(base::print(x)), list(x = outcome$value), home)
}

# knitr decides which code runs, which purl() gets wrong, and run_code runs it.
knit <- function(recorder, document, its_text) {
  reached <- new.env()  # the last line that was run, in each file
  run <- function(code, home, is_at) {
    child <- knitr::current_input(dir = TRUE)
    path <- c(child, document)[1]
    text <- trimws(if (is.null(child)) its_text else readLines(child, warn = FALSE, encoding = "UTF-8"))
    places <- Filter(function(line) is_at(text, line), seq_along(text))
    line <- c(places[places >= c(reached[[path]], 0)[1]], places, 1L)[1]
    reached[[path]] <- line + length(code) - 1L
    if (length(recorder$statement$code)) close_statement(recorder)  # it has called knit_child()
    run_code(recorder, code, basename(path), line - 1L, home)
  }
  knitr::knit_hooks$set(
    evaluate = function(code, envir, ...) {
      run(code, envir, function(text, line) identical(text[line - 1 + seq_along(code)], trimws(code)))
      list()
    },
    evaluate.inline = function(code, envir) {
      run(code, envir, function(text, line) grepl(paste0(" ", code, "`"), text[line], fixed = TRUE))
      ""
    })
  knitr::opts_hooks$set(cache = function(options) replace(options, "cache", FALSE))
  parameters <- knitr::knit_params(its_text)
  if (length(parameters)) assign("params", lapply(parameters, `[[`, "value"), globalenv())
  setwd(dirname(document))
  knitr::knit(text = its_text, envir = globalenv(), quiet = TRUE)
}

# What a script from another machine should not do on this one. This is no sandbox.
disarm <- function(recorder, script) {
  skip_if <- function(condition) function(code)
    call("{", call("if", condition, quote(return(getOption("pyhclust.recorder")$skip(sys.call())))), code)
  recorder$skip <- function(call) invisible(notice(recorder, "skipped", as_text(call)))
  edit_function(recorder, "utils", "install.packages", skip_if(TRUE))
  edit_function(recorder, "utils", "View", skip_if(TRUE))
  edit_function(recorder, "BiocManager", "install", skip_if(TRUE))
  edit_function(recorder, "remotes", "install_github", skip_if(TRUE))
  edit_function(recorder, "base", "setwd", skip_if(quote(is.character(dir) && !dir.exists(dir))))
  # Scripts look there for their own folder.
  arguments <- replace(commandArgs(), startsWith(commandArgs(), "--file="), paste0("--file=", script))
  edit_function(recorder, "base", "commandArgs", function(code)
    call("if", quote(trailingOnly), commandArgs(TRUE), arguments))
}
