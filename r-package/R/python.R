# Calling the functions of the Python package.

# Call the Python function behind py_<name>, and signal its warnings and errors from `.call`. The
# arguments have R's names, which the Python package's r_names.toml translates.
run <- function(.name, .call, ...) {
  python <- bridge()
  caller <- get0(paste0("py_", .name))  # whose arguments a message may name
  formals <- as.list(if (!is.null(caller)) names(formals(caller)))
  answer <- python$call(.name, lapply(list(...), encode, python), formals)
  for (each in answer$warnings) warning(as_condition(each, "warning", .call))
  if (!is.null(answer$error)) stop(as_condition(answer$error, "error", .call))
  decode(answer$value)
}

# For a function that draws random numbers. It goes on from R's present state, and moves it on.
run_at_random <- function(.name, .call, ...) {
  if (RNGkind()[1] != "Mersenne-Twister")
    refuse(.call, 'pyhclust draws only from R\'s default generator. Call RNGkind("default") first.')
  if (!exists(".Random.seed", globalenv())) set.seed(NULL)
  result <- run(.name, .call, random_seed = random_state(), ...)
  set_random_state(result$state)
  result
}

# For a function that R lacks, which draws NumPy's numbers. set.seed() then repeats its result too.
draw_seed <- function() sample.int(.Machine$integer.max, 1)

# One of the 2^32 words is the integer NA, so they cross as doubles.
random_state <- function() {
  state <- get(".Random.seed", globalenv())
  replace(as.double(state), is.na(state), -2^31)
}

set_random_state <- function(words) {
  state <- c(get(".Random.seed", globalenv())[1], suppressWarnings(as.integer(words)))
  assign(".Random.seed", state, envir = globalenv())
}

as_condition <- function(sent, kind, call) {
  problem <- decode(sent)
  structure(list(message = problem$message, call = call),
            class = c(problem$class, kind, "condition"))
}

refuse <- function(call, ...)
  stop(errorCondition(paste0(...), class = c("InputError", "pyhclust"), call = call))

caution <- function(call, ...)
  warning(warningCondition(paste0(...), class = c("InputWarning", "pyhclust"), call = call))
