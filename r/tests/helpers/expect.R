# What the tests share. R CMD check runs each file of the folder above, and a file fails by an error.

library(mm1filter)
options(warn = 2) # a warning that no test expects is a failure

# Runs one test, and names it in the log.
test <- function(name, code) {
  cat(name, "\n")
  eval(substitute(code), new.env(parent = globalenv()))
  invisible()
}

expect_same <- function(got, want) {
  if (!identical(got, want)) {
    utils::str(list(got = got, want = want), digits.d = 17)
    stop(deparse1(substitute(got)), " is not as expected")
  }
}

# The default bound is the one promised for steady states. Other results are promised 1e-9.
expect_near <- function(got, want, bound = 1e-11) {
  expect_same(is.na(got), is.na(want))
  far <- which(got != want & !(is.finite(want) & abs(got - want) <= bound * pmax(1, abs(want))))
  expect_same(got[far], want[far])
}

expect_text <- function(text, part) {
  if (!any(grepl(part, text, fixed = TRUE))) {
    stop("no ", part, " in: ", toString(text))
  }
}

# Gives the error's message.
expect_error <- function(code, kind, part) {
  error <- tryCatch(list(code), error = identity)
  expect_same(class(error), unique(c(kind, "mm1filter_error", "error", "condition")))
  expect_text(conditionMessage(error), part)
  invisible(conditionMessage(error))
}

expect_data_error <- function(code, part) expect_error(code, "mm1filter_data_error", part)

expect_usage_error <- function(code, part) expect_error(code, "mm1filter_usage_error", part)

# Gives the code's value.
expect_warning <- function(code, part) {
  seen <- character()
  value <- withCallingHandlers(code, mm1filter_warning = function(w) {
    seen <<- c(seen, conditionMessage(w))
    invokeRestart("muffleWarning")
  })
  expect_text(seen, part)
  invisible(value)
}

# The steady mean of M/M/1 with mu = 4 is lambda / (4 - lambda): 1/3, 1 and 3 for a lambda of 1, 2 and 3.
steady <- function(frame, ...) score(frame, "mean", set = list(mu = 4, t = Inf), ...)

# A frame of exactly these columns, which data.frame() would rename or take apart.
frame_of <- function(...) {
  columns <- list(...)
  structure(columns, class = "data.frame", row.names = .set_row_names(NROW(columns[[1]])))
}
