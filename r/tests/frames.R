# The result is the frame as it was, with columns added.
source("helpers/expect.R")

mixed <- function(rows = 1:3) {
  frame <- frame_of(
    lambda = structure(c(1, -1, 3)[rows], label = "Calls a minute"),
    site = factor(c("b", "a", NA)[rows], c("b", "a", "unused"), ordered = TRUE),
    day = as.Date("2026-03-01") + rows,
    at = as.POSIXct("2026-03-01", tz = "Asia/Tokyo") + rows,
    parts = as.POSIXlt(as.POSIXct("2026-03-01", tz = "UTC") + rows),
    items = list(1, NULL, letters)[rows],
    grid = matrix(1:6, 3, dimnames = list(NULL, c("u", "v")))[rows, ],
    cube = array(1:12, c(3, 2, 2))[rows, , ],
    inner = data.frame(x = 4:6, row.names = c("x", "y", "z"))[rows, , drop = FALSE],
    flag = c(TRUE, NA, FALSE)[rows],
    odd = structure(rows, class = "odd")
  )
  structure(frame, row.names = c("x", "y", "z")[rows], class = c("study", "data.frame"), source = "survey")
}

expect_frame <- function(got, want) {
  got$mean <- NULL
  expect_same(got, want)
}

test("columns, attributes, row names and class pass through", {
  got <- steady(mixed(), on_error = "keep", quiet = TRUE)
  expect_same(got$error, c(NA, 'lambda is "-1.0": a rate must be 0 or more', NA))
  expect_near(got$mean, c(1 / 3, NA, 3))
  got$error <- NULL
  expect_frame(got, mixed())
  expect_same(.row_names_info(steady(data.frame(lambda = 1:3))), -3L)
})

test("they do so too when rows are skipped", {
  got <- expect_warning(steady(mixed(), on_error = "skip"), "1 row with a bad value skipped (row 2: ")
  expect_near(got$mean, c(1 / 3, 3))
  expect_frame(got, mixed(c(1L, 3L)))
  expect_same(rownames(steady(data.frame(lambda = c(1, -1, 3)), on_error = "skip", quiet = TRUE)), c("1", "3"))
  expect_same(dim(steady(data.frame(lambda = -1), on_error = "skip", quiet = TRUE)), c(0L, 2L))
})

test("keep chooses columns, in its own order", {
  got <- steady(mixed(), keep = c("site", "lambda"), on_error = "skip", quiet = TRUE)
  expect_same(names(got), c("site", "lambda", "mean"))
  expect_same(attr(got, "source"), "survey")
  none <- steady(mixed(), keep = character(), on_error = "skip", quiet = TRUE)
  expect_same(dimnames(none), list(c("x", "z"), "mean"))
  expect_usage_error(steady(mixed(), keep = "sight"), '`keep`: the frame has no column "sight"')
})

test("a new column never takes a name that is in use", {
  frame <- data.frame(lambda = 2, mean = "mine")
  expect_data_error(steady(frame), 'already has a column "mean"')
  expect_same(names(steady(frame, prefix = "-x ")), c("lambda", "mean", "-x mean"))
  expect_near(steady(frame, keep = "lambda")$mean, 1)
})

test("no rows, one column and no columns", {
  expect_same(steady(data.frame(lambda = double())), data.frame(lambda = double(), mean = double()))
  empty <- data.frame(lambda = 1, x = "x", y = as.difftime(1, units = "mins"), z = Sys.time())[0, ]
  expect_same(steady(empty, on_error = "keep")$error, character())
  expect_near(score(data.frame(row.names = 1:2), "mean", c(lambda = 3, mu = 4, t = Inf))$mean, c(3, 3))
})

test("odd and repeated names are kept, and can be named", {
  odd <- c("a,b", 'say "x"', "it's 100% $HOME `x`", "back\\slash\\", "two\nlines", "--set", "a=b", "d\u00e9bit \u03bb")
  frame <- as.data.frame(as.list(rep(c(2, 3), c(length(odd), 6))))
  names(frame) <- c(odd, "x", "x", "", NA, "mm1filter_row", "none")
  for (name in odd) {
    got <- score(frame, "mean", list(mu = 0, duration = 1), c(lambda = name), schedule = TRUE, by = name)
    expect_same(names(got), c(names(frame), "mean"))
    expect_near(got$mean, 2, 1e-9)
  }
  expect_same(names(steady(frame, col = c(lambda = "none"), keep = c("none", "x"))), c("none", "x", "x", "mean"))
  twice <- frame_of(x = 1:2, x = 3:4, lambda = c(-1, 2))
  expect_same(names(steady(twice, on_error = "skip", quiet = TRUE)), c("x", "x", "lambda", "mean"))
  expect_data_error(steady(frame_of(lambda = 1, lambda = 2)), '"lambda" (column 1) and "lambda" (column 2)')
})

test("text means the same in any encoding and locale", {
  cafe <- "caf\u00e9"
  unmarked <- rawToChar(charToRaw(cafe))
  bytes <- `Encoding<-`(cafe, "bytes")
  keys <- c(cafe, iconv(cafe, "UTF-8", "latin1"), bytes, "cafe", rawToChar(as.raw(255)), rawToChar(as.raw(254)))
  locale <- Sys.getlocale("LC_CTYPE")
  for (now in c(locale, "C")) {
    Sys.setlocale("LC_CTYPE", now)
    day <- structure(frame_of(keys, rep(1, 6)), names = c(keys[2], "\u03bb"))
    got <- score(day, "mean", list(mu = 0, duration = 1), schedule = TRUE, by = cafe, prefix = cafe)
    expect_near(got[[paste0(cafe, "mean")]], c(1, 2, 3, 1, 1, 1), 1e-9) # the arrivals so far, of each key
    expect_same(Encoding(got[[1]]), Encoding(keys))
    expect_data_error(steady(data.frame(lambda = keys[2])), cafe)
  }
  expect_data_error(steady(data.frame(lambda = unmarked)), cafe)
  Sys.setlocale("LC_CTYPE", locale)
})

if (requireNamespace("tibble", quietly = TRUE)) {
  test("a tibble stays one", {
    got <- steady(tibble::tibble(lambda = c(1, -1, 3), items = list(1, 2, 3)), on_error = "skip", quiet = TRUE)
    expect_frame(got, tibble::tibble(lambda = c(1, 3), items = list(1, 3)))
  })
}

if (requireNamespace("data.table", quietly = TRUE)) {
  test("a data.table can be changed in place, and its input stays as it was", {
    input <- data.table::data.table(id = 1:3, lambda = c(3, 2, 1), key = "id")
    got <- steady(input)
    data.table::set(got, 1L, "lambda", 0)
    data.table::set(got, j = "more", value = 1)
    expect_same(names(got), c("id", "lambda", "mean", "more"))
    expect_same(data.table::key(got), "id")
    expect_same(input$lambda, c(3, 2, 1))
  })

  test("a data.table keeps no key or index that has become untrue", {
    input <- data.table::data.table(id = 1:3, lambda = c(3, -1, 1), key = "id")
    data.table::setindexv(input, "lambda")
    got <- steady(input, on_error = "skip", quiet = TRUE)
    expect_same(list(data.table::key(got), data.table::indices(got), got$id), list("id", NULL, c(1L, 3L)))
    expect_same(data.table::key(steady(input, keep = "lambda", on_error = "skip", quiet = TRUE)), NULL)
    expect_same(data.table::indices(input), "lambda")
  })
}
