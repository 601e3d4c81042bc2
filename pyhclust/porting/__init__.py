"""Recording an R analysis, writing its first draft in Python, and checking any port against it.

R code is never read for its meaning, which pipes, lazy arguments and masking decide. R runs it, and
the recorder in `r-package/R/record*.R` notes each call that `messages/r_names.toml` covers.

- `_record` starts R, and `_recording` reads what it saved.
- `_draft` turns each call into a line of Python, and **runs that line at once**. `_translation`
  gives the arguments our names, `_seeds` finds the place in the random stream, and `_sources` finds
  where each value comes from: an earlier result, a file or a data set, by way of `_plain_steps`.
  Nothing is inferred without being tried, so a link that is written gives R's very value.
- `_port` writes the draft out, through `_script` and `_loops`.
- `_check` looks for each of R's results among `_variables`. Where one is missing, `_mistakes` runs
  the draft again with one usual mistake at a time, until it gives what the port holds. That names
  the step and the cause, even if the port keeps only the last result.

A *step* is a recorded call with a result. It is *final* if no later step uses that result.
"""
